package db

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"strconv"
	"testing"
	"time"
)

const victimVariable = "STWATCH_TEST_VICTIM"

// writeUntilKilled saves one revision after another, and says when each is committed.
func writeUntilKilled(t *testing.T, s *Store) {
	for {
		n, err := s.Network("/a")
		check(t, err)
		number := save(t, s, "/a", rich(int64(n.Latest.Number+1)))
		if fmt.Println(number); number%3 == 0 {
			check(t, s.Compact(false))
		}
	}
}

func TestNoCommittedRevisionIsLostToAKill(t *testing.T) {
	if path := os.Getenv(victimVariable); path != "" {
		writeUntilKilled(t, New(path))
	}
	s := newStore(t)
	for round := range 20 {
		victim := exec.Command(os.Args[0], "-test.run", "^"+t.Name()+"$")
		victim.Env = append(os.Environ(), victimVariable+"="+s.path)
		output, err := victim.StdoutPipe()
		check(t, err)
		check(t, victim.Start())
		lines := bufio.NewScanner(output)
		lines.Scan()
		time.Sleep(time.Duration(round) * 300 * time.Microsecond)
		check(t, victim.Process.Kill())
		last := lines.Text()
		for lines.Scan() {
			last = lines.Text()
		}
		_ = victim.Wait() // it was killed
		committed, err := strconv.Atoi(last)
		check(t, err)

		check(t, s.Audit())
		stored, err := contents(s)
		check(t, err)
		for number := 1; number <= max(committed, len(stored)); number++ {
			if !reflect.DeepEqual(stored[fmt.Sprint("/a@", number)], rich(int64(number))) {
				t.Fatalf("round %d: revision %d of %d is lost", round, number, committed)
			}
		}
	}
}
