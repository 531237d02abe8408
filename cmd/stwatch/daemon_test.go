//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// daemonProcess is a running "stwatch daemon" in a scratch folder with its own store.
type daemonProcess struct {
	t       *testing.T
	folder  string
	command *exec.Cmd
	stdout  *bufio.Scanner
	stderr  strings.Builder
}

func newDaemonProcess(t *testing.T) *daemonProcess {
	t.Parallel()
	d := &daemonProcess{t: t, folder: t.TempDir()}
	d.must(os.Mkdir(filepath.Join(d.folder, "nets"), 0o750))
	d.saveRing("10")
	return d
}

func (d *daemonProcess) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

// saveRing renames a whole file into place, so that no half of it is ever read.
func (d *daemonProcess) saveRing(closing string) {
	saving := filepath.Join(d.folder, "saving")
	d.must(os.WriteFile(saving, []byte("from,to,weight\na,b,1\nb,c,2\nc,d,3\nd,a,"+closing+"\n"), 0o600))
	d.must(os.Rename(saving, filepath.Join(d.folder, "nets", "ring.csv")))
}

// stwatch returns a command that is killed rather than left to hang.
func (d *daemonProcess) stwatch(args string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(d.t.Context(), 2*time.Minute)
	d.t.Cleanup(cancel)
	command := exec.CommandContext(ctx, "stwatch", strings.Fields(args)...)
	command.Dir = d.folder
	command.Env = []string{"HOME=" + d.folder, "STWATCH_DB=store.db", "GORACE=" + os.Getenv("GORACE")}
	return command
}

func (d *daemonProcess) start(args string) {
	d.command = d.stwatch(args)
	d.command.Stderr = &d.stderr
	stdout, err := d.command.StdoutPipe()
	d.must(err)
	d.stdout = bufio.NewScanner(stdout)
	d.must(d.command.Start())
}

func (d *daemonProcess) line() []byte {
	d.t.Helper()
	if !d.stdout.Scan() {
		d.t.Fatalf("the daemon has ended: %v\n%s", d.command.Wait(), &d.stderr)
	}
	return d.stdout.Bytes()
}

// has checks pairs of a path and a value, as the scripts' json command does.
func (d *daemonProcess) has(document []byte, pairs string) {
	d.t.Helper()
	for words := strings.Fields(pairs); len(words) > 0; words = words[2:] {
		if got, err := jsonAt(document, words[0]); err != nil || got != words[1] {
			d.t.Errorf("%s is %q (%v), want %s", words[0], got, err, words[1])
		}
	}
}

func (d *daemonProcess) stop(signal os.Signal) {
	d.t.Helper()
	d.must(d.command.Process.Signal(signal))
	for d.stdout.Scan() {
		d.t.Log(d.stdout.Text())
	}
	if err := d.command.Wait(); err != nil {
		d.t.Errorf("%s ended it with %v\n%s", signal, err, &d.stderr)
	}
}

func TestDaemonPrintsJSONLinesAndSharesItsStore(t *testing.T) {
	d := newDaemonProcess(t)
	d.start("daemon nets --budget 1 --budget 2 --increase 50% --min-split-cost 3 --format json")
	d.has(d.line(), `event analyzed  file nets/ring.csv  schema 1  network.mst_weight 6  cache.rows 4  warnings []  changes null
		profit.*.attack.increase 9,null  profit.0.status optimal  profit.0.bound 9  profit.0.network.revision 1
		budget.0.attack.cost 1  budget.0.asked 50%  split.attack.cost 2  protect.status protected
		rules.0.verdict fail  broken.0 min-split-cost  mended []`)
	d.has(d.line(), "event ready  networks 1  errors 0")

	d.saveRing("20")
	d.has(d.line(), `event analyzed  network.revision 2  changes.changed_links.0.after.weight 20
		profit.0.attack.increase 19  profit.0.previous.attack.increase 9  broken []`)
	answer, err := d.stwatch("query profit nets/ring.csv --budget 2 --method greedy --format json").Output()
	d.must(err)
	d.has(answer, "cache.recomputed 0  network.revision 2  warnings []")

	d.saveRing("far")
	d.has(d.line(), "event error  file nets/ring.csv  line 5  kept true")
	d.must(os.Remove(filepath.Join(d.folder, "nets", "ring.csv")))
	d.has(d.line(), "event removed  file nets/ring.csv")
	d.stop(syscall.SIGTERM)

	answer, err = d.stwatch("query profit ring --budget 1 --format json").Output()
	d.must(err)
	d.has(answer, "attack.increase 19  network.revision 2")
}

func TestWatchPollsAndPrintsText(t *testing.T) {
	d := newDaemonProcess(t)
	d.start("watch nets --poll --budget 1 --no-db")
	until := func(phrase string) {
		for line := ""; !strings.Contains(line, phrase); {
			line = string(d.line())
		}
	}
	until("ready: watching 1 network")
	d.saveRing("20")
	until("budget 1 now adds 19, was 9")
	d.stop(os.Interrupt)
}

func TestDaemonServesWhereItSays(t *testing.T) {
	d := newDaemonProcess(t)
	d.start("daemon nets --listen 127.0.0.1:0 --budget 1 --no-protect --format json")
	d.has(d.line(), "protect null")
	url, err := jsonAt(d.line(), "url")
	d.must(err)
	response, err := http.Get(url + "api/networks")
	d.must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	d.must(err)
	d.has(body, "ready true  networks.0.profit.0.attack.increase 9")
	if d.stop(syscall.SIGTERM); d.stderr.String() != "serving on "+url+"\n" {
		t.Errorf("stderr has %q", &d.stderr)
	}
}

func TestSignalEndsADaemonThatIsStuck(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		signalled, signal := context.WithCancel(t.Context())
		time.AfterFunc(time.Hour, signal)
		if err := awaitEnd(signalled, func() error { <-t.Context().Done(); return io.ErrClosedPipe }); err != nil || signalled.Err() == nil {
			t.Errorf("ended with %v; the signal: %v", err, signalled.Err())
		}
	})
}
