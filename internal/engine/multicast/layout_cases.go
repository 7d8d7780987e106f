package multicast

import (
	"context"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

const (
	// mostCases is the most layouts that are worth a search each, and mostCaseBookings the most
	// for their number times the bookings. Beyond that, one good search beats many short ones.
	mostCases, mostCaseBookings = 512, 4096
	// placementWork is for finding a first placement, a few tenths of a second, and
	// enumerationWork for finding the others.
	placementWork, enumerationWork = 1e8, 1e6
	// layoutWork is what building a layout takes for each pin, outage and named channel.
	layoutWork = 100
	// Beyond mostOwnClasses for pins and outages, the search is too slow to go without a relaxation.
	mostOwnClasses = 16
)

// cases are the layouts on which a problem is searched. There are several only if pins or outages
// name no channel although it matters which they get.
type cases struct {
	// layouts is empty if no placement was found. The first is the nearest to the hint.
	layouts []*layout
	// partial says that some plan may fit none of the layouts.
	partial bool
	// relaxation, unless nil, is a layout that every plan fits, and there is at most one other. It
	// is set if the layouts are partial, as only it can then give a bound or prove that there is no
	// plan, or if the one layout has many more classes.
	relaxation *layout
	work       int64
}

// impossible reports whether the pins and outages are proved to have no placement.
func (c *cases) impossible() bool { return len(c.layouts) == 0 && c.relaxation == nil }

// findCases lays out a problem whose pins pass conflictAmongPins. maxWork may be 0 for no limit.
func findCases(ctx context.Context, d *demand, preferred placement, maxWork int64) cases {
	fixesOutages := outagesNeedNames(&d.Problem)
	if !fixesOutages && d.HighestNamedChannel() == 0 {
		return cases{layouts: []*layout{countLayout(d)}}
	}
	claims := looseClaims(&d.Problem, preferred)
	if len(claims) == 0 {
		found := cases{layouts: []*layout{newLayout(d, preferred, false)}}
		if classes := len(found.layouts[0].classes); classes > mostOwnClasses {
			if pooled := pooledLayout(d); classes-len(pooled.classes) > mostOwnClasses {
				found.relaxation = pooled
			}
		}
		return found
	}
	namedOnly := newLayout(d, emptyPlacement(&d.Problem), fixesOutages)
	if !fixesOutages && namedOnly.isCount() {
		if !namedOnly.fits() {
			return cases{}
		}
		return cases{layouts: []*layout{namedOnly}}
	}

	if maxWork == 0 {
		maxWork = engine.NoLimit
	}
	var found cases
	// Even with no time or work left, a placement that needs no backtracking is found.
	placer := newPlacer(&d.Problem, claims)
	meter := pacing.NewMeter(context.WithoutCancel(ctx), min(placementWork, max(maxWork, placer.greedyWork())))
	seen, giveUpAt := map[string]bool{}, int64(0)
	complete := placer.each(meter, func(placed placement) bool {
		if len(found.layouts) == 0 {
			giveUpAt = meter.Spent + min(enumerationWork, maxWork/relaxationShare)
		}
		meter.Spent += layoutWork * int64(len(claims)+len(d.Pinned)+len(d.Outages)+len(namedOnly.members))
		l := newLayout(d, placed, fixesOutages)
		key := fmt.Sprint(l.classes, l.allowed)
		if !seen[key] {
			seen[key] = true
			found.layouts = append(found.layouts, l)
		}
		few := len(found.layouts) == 1 || len(found.layouts) <= min(mostCases, mostCaseBookings/max(len(d.Bookings), 1))
		return few && meter.Spent <= giveUpAt
	})
	found.work = meter.Spent
	if complete {
		return found
	}
	// Either relaxation is true. One forgets the loose pins and outages, and the other which
	// channel is which. The second loses less, unless titles are tied to channels.
	found.layouts, found.relaxation = found.layouts[:min(len(found.layouts), 1)], countLayout(d)
	if d.hasTitleChannels() && len(claims) <= d.Channels {
		found.relaxation = namedOnly
	}
	found.partial = true
	return found
}
