package live

import (
	"math"
	"math/bits"
	"slices"
	"time"
)

// Demand is estimated as a Poisson process of requests, refused ones too. The catalogue's rate,
// each title's share of it, and how far ahead people book are estimated apart, by exponential
// smoothing. A short memory is shrunk towards a longer one, as far as it has little evidence.

// The memories, as indices of Demand.Sums.
const (
	recent = iota
	medium
	long
	memories
)

var halfLives = [memories]time.Duration{20 * time.Minute, 90 * time.Minute, 12 * time.Hour}

// A title's Sums are its weight in each memory. The catalogue's go on from there.
const (
	// countSum is the number of requests in the long memory.
	countSum = memories + iota
	// ageSum is the time since the first request, in seconds. It does not decay.
	ageSum
	// leadSums is a histogram of how far ahead requests were made, in the long memory. The first
	// bin is for no time at all, the next up to a minute, and each other ends twice as late.
	leadSums
	leadBins      = 16
	catalogueSums = leadSums + leadBins
)

const (
	// openingTime is how long the first requests are taken to have been building up.
	openingTime = 10 * time.Minute
	// rateEvidence and shareEvidence are the numbers of requests at which a memory counts as
	// much as the next longer one.
	rateEvidence, shareEvidence = 20.0, 200.0
	// trustEvidence is the number of requests at which half of the estimate is believed.
	trustEvidence = 5.0
	// borrowedRequests are shared among all titles, so that a new one has a rate.
	borrowedRequests = 10.0
	// heaviestRequest bounds what one request adds, as a multiple of the mean weight.
	heaviestRequest = 10.0
	// persistence is how long the recent rate is expected to last.
	persistence = time.Hour
)

type estimate struct {
	// records are by title. That of the catalogue has none.
	records map[string]*Demand
	// cached is nil, or was worked out when the catalogue had fewer than so many more requests.
	cached   *forecast
	freshFor int
}

func newEstimate() estimate { return estimate{records: map[string]*Demand{}} }

// load leaves out records of another layout: the estimate then starts afresh.
func (e *estimate) load(records []Demand) {
	for _, d := range records {
		if len(d.Sums) == sumsOf(d.Title) {
			d.Sums = slices.Clone(d.Sums)
			e.records[d.Title] = &d
			e.freshFor--
		}
	}
}

func sumsOf(title string) int {
	if title == "" {
		return catalogueSums
	}
	return memories
}

// observe adds a request, and returns the records that it changed.
func (e *estimate) observe(now Instant, b *Booking) [2]*Demand {
	all, title := e.record("", now), e.record(b.Title, now)
	weight := b.Weight
	if all.Sums[long] > 0 {
		weight = min(weight, heaviestRequest*all.Sums[long]/all.Sums[countSum])
	}
	for m := range memories {
		all.Sums[m] += weight
		title.Sums[m] += weight
	}
	all.Sums[countSum]++
	all.Sums[leadSums+leadBin(b.At.Sub(now))]++
	e.freshFor--
	return [2]*Demand{all, title}
}

// record returns that of a title, brought up to now.
func (e *estimate) record(title string, now Instant) *Demand {
	d := e.records[title]
	if d == nil {
		d = &Demand{Title: title, At: now, Sums: make([]float64, sumsOf(title))}
		e.records[title] = d
	}
	d.decayTo(now)
	return d
}

func (d *Demand) decayTo(now Instant) {
	elapsed := now.Sub(d.At)
	if elapsed <= 0 {
		return
	}
	d.At = now
	slow := kept(elapsed, long)
	for i := range d.Sums {
		switch {
		case i < long:
			d.Sums[i] *= kept(elapsed, i)
		case i == ageSum:
			d.Sums[i] += elapsed.Seconds()
		default:
			d.Sums[i] *= slow
		}
	}
}

// kept returns the share of a memory that is left after some time.
func kept(elapsed time.Duration, memory int) float64 {
	return math.Exp2(-elapsed.Seconds() / halfLives[memory].Seconds())
}

func leadBin(lead time.Duration) int {
	if lead <= 0 {
		return 0
	}
	return min(1+bits.Len64(uint64(lead/time.Minute)), leadBins-1)
}

// leadEdges returns the range of a bin, in seconds.
func leadEdges(bin int) (from, to float64) {
	if bin == 0 {
		return 0, 0
	}
	end := 1 << (bin - 1)
	return float64(end/2) * time.Minute.Seconds(), float64(end) * time.Minute.Seconds()
}

// forecast is the demand that is expected after some instant. It never changes.
type forecast struct {
	at Instant
	// recentRate and usualRate are the catalogue's, in weight a second.
	recentRate, usualRate float64
	meanWeight            float64
	// shares are by title, and leads by bin. Each sums to 1, unless nothing is expected.
	shares []float64
	leads  [leadBins]float64
	prices
}

// current returns a forecast that is at most a minute, and a few percent of the requests, old.
func (e *estimate) current(now Instant, r *rules) *forecast {
	const requestsPerRefresh = 32
	if e.cached == nil || e.freshFor <= 0 || now.Sub(e.cached.at) >= time.Minute {
		e.cached, e.freshFor = e.forecast(now, r), 1
		if all := e.records[""]; all != nil {
			e.freshFor += int(all.Sums[countSum] / requestsPerRefresh)
		}
	}
	return e.cached
}

func (e *estimate) forecast(now Instant, r *rules) *forecast {
	f := &forecast{at: now, shares: make([]float64, len(r.Titles))}
	if e.records[""] == nil {
		return f
	}
	all := *e.records[""]
	all.Sums = slices.Clone(all.Sums)
	all.decayTo(now)
	const negligible = 1e-9
	count := all.Sums[countSum]
	if count < negligible || all.Sums[long] < negligible {
		return f
	}
	f.meanWeight = all.Sums[long] / count
	opening := openingTime.Seconds()
	for bin := range f.leads {
		f.leads[bin] = all.Sums[leadSums+bin] / count
		// A schedule may open with a backlog: all who have booked ahead by then.
		from, to := leadEdges(bin)
		opening += f.leads[bin] * min((from+to)/2, halfLives[medium].Seconds())
	}
	var rates [memories]float64
	for m := long; m >= recent; m-- {
		left := kept(time.Duration(all.Sums[ageSum])*time.Second, m)
		exposure := (1-left)*halfLives[m].Seconds()/math.Ln2 + left*opening
		rates[m] = all.Sums[m] / exposure
		if m < long {
			prior := rateEvidence * f.meanWeight
			rates[m] = (all.Sums[m] + prior) / (exposure + prior/rates[m+1])
		}
	}
	trust := count * count / (count*count + trustEvidence*trustEvidence)
	f.recentRate, f.usualRate = trust*rates[recent], trust*rates[medium]
	for i := range r.Titles {
		f.shares[i] = f.shareOf(e.records[r.Titles[i].ID], &all)
	}
	f.prices = f.price(r)
	return f
}

// shareOf returns the share of a title, whose record may be nil.
func (f *forecast) shareOf(title, all *Demand) float64 {
	var own [memories]float64
	if title != nil {
		for m := medium; m <= long; m++ {
			own[m] = title.Sums[m] * kept(f.at.Sub(title.At), m)
		}
	}
	borrowed, prior := borrowedRequests*f.meanWeight, shareEvidence*f.meanWeight
	usual := (own[long] + borrowed/float64(len(f.shares))) / (all.Sums[long] + borrowed)
	return (own[medium] + prior*usual) / (all.Sums[medium] + prior)
}

// rate returns the weight a second that a title usually draws.
func (f *forecast) rate(title int) float64 { return f.shares[title] * f.usualRate }

// unbooked returns the weight a second, over the catalogue, that will be ready at t and has
// not booked yet.
func (f *forecast) unbooked(t Instant) float64 {
	ahead := max(t.Sub(f.at).Seconds(), 0)
	share := f.leads[0]
	for bin := 1; bin < leadBins; bin++ {
		from, to := leadEdges(bin)
		share += f.leads[bin] * min(max((ahead-from)/(to-from), 0), 1)
	}
	return share * (f.usualRate + (f.recentRate-f.usualRate)*math.Exp(-ahead/persistence.Seconds()))
}
