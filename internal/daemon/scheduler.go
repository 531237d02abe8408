package daemon

import (
	"context"
	"sync"
	"time"
)

// scheduler runs jobs, each about one file. The jobs of a file run one after
// another, and a newer one cancels those before it. Jobs of different files run
// side by side.
type scheduler struct {
	// lanes spread out a crowd of jobs, such as the first scan's, so that their
	// searches do not share the cores until all run out of time. A job leaves its
	// lane when it ends or after turn, so a slow one holds up nobody for long.
	lanes chan struct{}
	turn  time.Duration

	running sync.WaitGroup
	mu      sync.Mutex
	newest  map[string]*ticket // of the files that have work
}

type ticket struct {
	cancel context.CancelFunc
	done   chan struct{}
}

func newScheduler(lanes int, turn time.Duration) *scheduler {
	return &scheduler{lanes: make(chan struct{}, lanes), turn: turn, newest: map[string]*ticket{}}
}

// start runs the jobs, by file. One that is cancelled before it has begun never
// runs. A few jobs are somebody's edit, and do not queue behind a crowd.
func (s *scheduler) start(ctx context.Context, jobs []job) {
	for _, j := range jobs {
		s.launch(ctx, j, len(jobs) > cap(s.lanes))
	}
}

// job is work on a file.
type job struct {
	file string
	run  func(context.Context)
}

func (s *scheduler) launch(ctx context.Context, j job, inCrowd bool) {
	ctx, cancel := context.WithCancel(ctx)
	own := &ticket{cancel, make(chan struct{})}
	s.mu.Lock()
	older := s.newest[j.file]
	s.newest[j.file] = own
	s.mu.Unlock()
	if older != nil {
		older.cancel()
	}
	s.running.Go(func() {
		defer s.retire(j.file, own)
		if older != nil {
			<-older.done
		}
		if inCrowd {
			leave := s.enterLane(ctx)
			defer leave()
		}
		if ctx.Err() == nil {
			j.run(ctx)
		}
	})
}

func (s *scheduler) enterLane(ctx context.Context) (leave func()) {
	select {
	case <-ctx.Done():
		return func() {}
	case s.lanes <- struct{}{}:
	}
	free := func() { <-s.lanes }
	overdue := time.AfterFunc(s.turn, free)
	return func() {
		if overdue.Stop() {
			free()
		}
	}
}

func (s *scheduler) retire(file string, t *ticket) {
	t.cancel()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.newest[file] == t {
		delete(s.newest, file)
	}
	close(t.done)
}

// wait returns once every job has ended.
func (s *scheduler) wait() { s.running.Wait() }
