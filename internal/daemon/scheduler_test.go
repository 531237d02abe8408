package daemon

import (
	"context"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on synctest's clock, which moves only when all else waits.

func TestNewerJobCancelsAndFollowsTheOlder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScheduler(2, time.Second)
		var order []string // the race detector shows it if two jobs overlap
		s.start(t.Context(), []job{{"a", func(ctx context.Context) {
			<-ctx.Done()
			time.Sleep(time.Minute)
			order = append(order, "cancelled")
		}}})
		synctest.Wait()
		for _, name := range []string{"overtaken", "newest"} {
			s.start(t.Context(), []job{{"a", func(context.Context) { order = append(order, name) }}})
		}
		s.wait()
		if !slices.Equal(order, []string{"cancelled", "newest"}) || len(s.newest) > 0 {
			t.Errorf("ran %q, and remembers %d files", order, len(s.newest))
		}
	})
}

func TestCrowdTakesTurnsAndAnEditGoesFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		s := newScheduler(2, time.Second)
		var begun atomic.Int32
		endless := func(ctx context.Context) { begun.Add(1); <-ctx.Done() }
		expect := func(want int32, when string) {
			if synctest.Wait(); begun.Load() != want {
				t.Errorf("%d jobs have begun %s, want %d", begun.Load(), when, want)
			}
		}
		var crowd []job
		for i := range 6 {
			crowd = append(crowd, job{strconv.Itoa(i), endless})
		}
		s.start(ctx, crowd)
		expect(2, "at first")
		s.start(ctx, []job{{"edited", endless}})
		expect(3, "after an edit")
		time.Sleep(time.Second)
		expect(5, "after a turn")
		cancel()
		s.wait()
		expect(5, "in the end")
	})
}

func TestQuickJobsOfACrowdWaitForNoTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, start := newScheduler(1, time.Second), time.Now()
		var done atomic.Int32
		var crowd []job
		for i := range 50 {
			crowd = append(crowd, job{strconv.Itoa(i), func(context.Context) { done.Add(1) }})
		}
		s.start(t.Context(), crowd)
		s.wait()
		if done.Load() != 50 || time.Since(start) > 0 {
			t.Errorf("%d jobs were done in %s", done.Load(), time.Since(start))
		}
	})
}
