package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// event is the contract's ScheduleEvent.
type event struct {
	Seq     int64
	Type    string
	Booking *liveBooking
	Stream  *stream
}

// playout follows the schedule's server-sent events, and resumes on any replica when they break off.
type playout struct {
	stop context.CancelFunc
	last atomic.Int64
	// done closes once the following has ended, and the rest may be read.
	done        chan struct{}
	heard       []event
	connections int
	failure     error
}

func startFollowing(ctx context.Context, c client) *playout {
	ctx, stop := context.WithCancel(ctx)
	p := &playout{stop: stop, done: make(chan struct{})}
	go func() {
		defer close(p.done)
		for p.failure == nil && sleep(ctx, 50*time.Millisecond) == nil {
			p.failure = p.follow(ctx, c)
		}
	}()
	return p
}

// follow reads one connection. An outage is no error.
func (p *playout) follow(ctx context.Context, c client) error {
	header := http.Header{"Accept": {"text/event-stream"}, "Last-Event-Id": {strconv.FormatInt(p.last.Load(), 10)}}
	body, err := c.open(ctx, http.MethodGet, cinema+"/events", header, nil)
	if isOutage(err) {
		return nil
	}
	if err != nil {
		return err
	}
	defer body.Close()
	p.connections++
	lines := bufio.NewReader(body)
	for line, broken := lines.ReadString('\n'); broken == nil; line, broken = lines.ReadString('\n') {
		data, isData := strings.CutPrefix(line, "data: ")
		if !isData {
			continue
		}
		e, err := decode[event]([]byte(data), nil)
		if err != nil {
			return err
		}
		if e.Seq != p.last.Load()+1 {
			return fmt.Errorf("event %d came after event %d", e.Seq, p.last.Load())
		}
		p.heard = append(p.heard, e)
		p.last.Store(e.Seq)
	}
	return nil
}

// until returns the events once it has heard a seq, and stops following.
func (p *playout) until(ctx context.Context, seq int64) ([]event, error) {
	for p.last.Load() < seq {
		select {
		case <-p.done:
			return nil, fmt.Errorf("heard %d of %d events: %w", p.last.Load(), seq, cmp.Or(p.failure, ctx.Err()))
		case <-time.After(10 * time.Millisecond):
		}
	}
	p.stop()
	<-p.done
	report("followed %d events without a gap, over %d connections", len(p.heard), p.connections)
	return p.heard, p.failure
}
