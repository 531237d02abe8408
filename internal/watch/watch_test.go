package watch

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"pgregory.net/rapid"
)

type files = map[string]string

func inModes(t *testing.T, withEvents Options, test func(*testing.T, Options)) {
	t.Helper()
	t.Run("events", func(t *testing.T) { test(t, withEvents) })
	t.Run("poll", func(t *testing.T) { test(t, polling) })
}

func TestEveryWayOfSavingIsOneChange(t *testing.T) {
	const net = "root/sub/net.yaml"
	saves := map[string]func(d disk, content string){
		"truncate and write": func(d disk, content string) { d.write(net, content) },
		"rename over, as sed -i": func(d disk, content string) {
			d.write("root/sub/sedA1b2C3", content)
			d.rename("root/sub/sedA1b2C3", net)
		},
		"rename over from another folder": func(d disk, content string) {
			d.write("elsewhere/new.yaml", content)
			d.rename("elsewhere/new.yaml", net)
		},
		"vim": func(d disk, content string) {
			d.write("root/sub/.net.yaml.swp", "swap")
			d.write("root/sub/4913", "")
			d.remove("root/sub/4913")
			d.rename(net, net+"~")
			d.write(net, content)
			d.remove(net + "~")
		},
		"git checkout":     func(d disk, content string) { d.remove(net); d.write(net, content) },
		"recreated folder": func(d disk, content string) { d.remove("root/sub"); d.write(net, content) },
		"recreated root":   func(d disk, content string) { d.remove("root"); d.write(net, content) },
		"swapped folder": func(d disk, content string) {
			d.write("next/net.yaml", content)
			d.remove("old")
			d.rename("root/sub", "old")
			d.rename("next", "root/sub")
		},
	}
	for name, save := range saves {
		t.Run(name, func(t *testing.T) {
			inModes(t, eventsAlone, func(t *testing.T, o Options) {
				d := newDisk(t)
				d.write(net, "0")
				r := d.start(t, o, files{net: "0"}, "root")
				for _, content := range []string{"one", "second"} {
					save(d, content)
					r.expect(files{net: content})
				}
				r.edit(net, "still watched")
			})
		})
	}
}

func TestUnchangedContentAndLitterAreNotReported(t *testing.T) {
	inModes(t, eventsAlone, func(t *testing.T, o Options) {
		d := newDisk(t)
		d.write("touched.yaml", "same")
		d.write("rewritten.yaml", "same")
		r := d.start(t, o, files{"touched.yaml": "same", "rewritten.yaml": "same"}, ".")
		d.must(os.Chtimes(d.path("touched.yaml"), time.Now(), time.Now().Add(time.Hour)))
		d.write("rewritten.yaml", "same")
		for _, name := range []string{".git/x.yaml", ".#net.yaml", "~$net.yaml", "net_BASE_77.yaml", "notes.txt"} {
			d.write(name, "litter")
		}
		r.edit("marker.yaml", "1")
		r.edit("marker.yaml", "22")
	})
}

func TestFoldersComeMoveAndGo(t *testing.T) {
	inModes(t, eventsAlone, func(t *testing.T, o Options) {
		d := newDisk(t)
		d.write("root/other/readme.txt", "")
		r := d.start(t, o, files{}, "root")
		r.edit("root/a/b/c/net.yaml", "new")
		r.edit("root/a/b/c/net.yaml", "edited")

		d.rename("root/a", "root/other/z")
		r.expect(files{"root/a/b/c/net.yaml": removed, "root/other/z/b/c/net.yaml": "edited"})
		r.edit("root/other/z/b/c/net.yaml", "edited after the move")

		d.remove("root")
		r.expect(files{"root/other/z/b/c/net.yaml": removed})
		r.edit("root/back.yaml", "the root is back")
	})
}

func TestConfigMapSwap(t *testing.T) {
	inModes(t, eventsAlone, func(t *testing.T, o Options) {
		d := newDisk(t)
		publish := func(version string) files {
			d.write(".."+version+"/net.yaml", version)
			d.write(".."+version+"/sub/deep.yaml", version)
			d.link(".."+version, "..data_tmp")
			d.rename("..data_tmp", "..data")
			return files{"net.yaml": version, "sub/deep.yaml": version}
		}
		first := publish("v1")
		d.link("..data/net.yaml", "net.yaml")
		d.link("..data/sub", "sub")
		r := d.start(t, o, first, ".")
		r.expect(publish("v2"))
		d.remove("..v1")
		r.expect(publish("v3"))
	})
}

func TestRescansFindWhatGivesNoEvent(t *testing.T) {
	inModes(t, eventsAndRescans, func(t *testing.T, o Options) {
		d := newDisk(t)
		d.write("outside/real.yaml", "1")
		d.write("parent/root/net.yaml", "1")
		d.link("../../outside/real.yaml", "parent/root/link.yaml")
		o.Also = func() []string { return []string{d.path("above.conf")} }
		r := d.start(t, o, files{"parent/root/net.yaml": "1", "parent/root/link.yaml": "1"}, "parent/root")

		d.write("outside/real.yaml", "behind a link")
		r.expect(files{"parent/root/link.yaml": "behind a link"})

		d.rename("parent", "renamed")
		d.write("parent/root/net.yaml", "under a new parent")
		r.expect(files{"parent/root/net.yaml": "under a new parent", "parent/root/link.yaml": removed})

		r.edit("above.conf", "followed too")
	})
}

func TestFilesThatAChangeBringsInAreReportedWithIt(t *testing.T) {
	d := newDisk(t)
	d.write("root/index.yaml", "first.dat")
	d.write("first.dat", "1")
	d.write("second.dat", "2")
	var named []string
	o := eventsAlone
	o.Also = func() []string { return named }
	o.Steer = func(changes []Change) bool {
		name, ok := d.contents(changes)["root/index.yaml"]
		if ok {
			named = []string{d.path(name)}
		}
		return ok
	}
	r := d.start(t, o, files{"root/index.yaml": "first.dat", "first.dat": "1"}, "root")
	d.write("root/index.yaml", "second.dat")
	r.expect(files{"root/index.yaml": "second.dat", "second.dat": "2"})
}

func TestFileAsRootAndOverlappingRoots(t *testing.T) {
	inModes(t, eventsAlone, func(t *testing.T, o Options) {
		d := newDisk(t)
		first := files{"a/b/net.yaml": "1", "c/named.dat": "1", "a/.hidden/net.yaml": "1"}
		for name, content := range first {
			d.write(name, content)
		}
		d.link("a", "alias")
		r := d.start(t, o, first, "a/b", "a", "alias", "a/b/net.yaml", "a/.hidden", "c/named.dat")
		d.write("c/sibling.yaml", "not asked for")
		d.write("c/new", "renamed over")
		d.rename("c/new", "c/named.dat")
		r.expect(files{"c/named.dat": "renamed over"})
		r.edit("a/b/net.yaml", "once")
	})
}

func TestQueueOverflowRescansEverything(t *testing.T) {
	var capacity int
	limit, _ := os.ReadFile("/proc/sys/fs/inotify/max_queued_events")
	if _, err := fmt.Sscan(string(limit), &capacity); err != nil || capacity > 1<<16 {
		t.Skip("needs inotify with a queue that is quick to fill")
	}
	d := newDisk(t)
	d.write("noisy/0", "")
	d.write("noisy/1", "")
	d.write("quiet/net.yaml", "1")
	r := d.start(t, eventsAlone, files{"quiet/net.yaml": "1"}, ".")

	const readAhead = 5000 // what fsnotify may take off the queue before it blocks
	r.watcher.events.mu.Lock()
	for i := range capacity + readAhead {
		_ = os.Chmod(d.path(fmt.Sprint("noisy/", i%2)), 0o600)
	}
	err := os.WriteFile(d.path("quiet/net.yaml"), []byte("its event is lost"), 0o600)
	r.watcher.events.mu.Unlock()
	d.must(err)
	r.expect(files{"quiet/net.yaml": "its event is lost"})
}

func TestLimitsNameTheirSysctl(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the limits are inotify's")
	}
	var warnings []string
	w := newWatcher(nil, Options{Poll: true, Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	for _, err := range []error{syscall.ENOSPC, syscall.ENOSPC, fmt.Errorf("init: %w", syscall.EMFILE)} {
		w.warn(explainLimit(err))
	}
	if len(warnings) != 2 ||
		!strings.Contains(warnings[0], "fs.inotify.max_user_watches") ||
		!strings.Contains(warnings[1], "fs.inotify.max_user_instances") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func TestUnreadableFileIsReportedOnceAndRecovers(t *testing.T) {
	inModes(t, eventsAlone, func(t *testing.T, o Options) {
		d := newDisk(t)
		d.write("net.yaml", "locked")
		o.Read = func(path string) ([]byte, error) {
			data, err := os.ReadFile(path)
			if strings.HasPrefix(string(data), "locked") {
				return nil, errors.New("denied")
			}
			return data, err
		}
		r := d.start(t, o, files{"net.yaml": "denied"}, ".")
		d.write("net.yaml", "locked still")
		r.edit("marker.yaml", "1")
		r.edit("net.yaml", "open")
	})
}

// Here the watcher runs freely, and meets the folder in every state between.
func TestReportsConvergeOnTheTruth(t *testing.T) {
	inModes(t, eventsAlone, func(t *testing.T, o Options) {
		o.Match, o.Settle = isYAML, time.Millisecond/4
		rapid.Check(t, func(rt *rapid.T) {
			d := disk{rt.Fatal, t.TempDir()}
			var mu sync.Mutex
			told, changed := files{}, make(chan struct{}, 1)
			ctx, cancel := context.WithCancel(t.Context())
			var running sync.WaitGroup
			defer running.Wait()
			defer cancel()
			running.Go(func() {
				Run(ctx, []string{d.dir}, o, func(changes []Change) {
					mu.Lock()
					defer mu.Unlock()
					maps.Copy(told, d.contents(changes))
					maps.DeleteFunc(told, func(_, content string) bool { return content == removed })
					select {
					case changed <- struct{}{}:
					default:
					}
				})
			})
			<-changed

			truth := shuffleFiles(rt, d)
			agrees := func() bool { mu.Lock(); defer mu.Unlock(); return maps.Equal(told, truth) }
			for !agrees() {
				select {
				case <-changed:
				case <-time.After(giveUp):
					cancel()
					running.Wait()
					rt.Fatalf("was told %v, but there is %v", told, truth)
				}
			}
		})
	})
}

// shuffleFiles writes, moves and removes at random, and returns what is left.
func shuffleFiles(t *rapid.T, d disk) files {
	folder := rapid.SampledFrom([]string{"a", "b", "a/c", "b/c", "a/c/d"})
	for i := range rapid.IntRange(1, 12).Draw(t, "steps") {
		switch at := folder.Draw(t, "folder"); rapid.IntRange(0, 4).Draw(t, "step") {
		case 0:
			d.remove(at)
		case 1:
			_ = os.Rename(d.path(at), d.path(folder.Draw(t, "to"))) // many moves are impossible
		case 2:
			time.Sleep(time.Millisecond)
		default:
			d.write(at+"/net.yaml", strings.Repeat("x", i+1))
		}
	}
	paths, err := Files(d.dir, isYAML)
	d.must(err)
	truth := files{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		d.must(err)
		truth[d.name(path)] = string(data)
	}
	return truth
}
