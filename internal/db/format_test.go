package db

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"testing"
	"time"

	"go.etcd.io/bbolt"

	"stwatch/internal/network"
)

func storeWith(t *testing.T, file []byte) *Store {
	t.Helper()
	s := New(filepath.Join(t.TempDir(), "stwatch.db"))
	check(t, os.WriteFile(s.path, file, 0o600))
	return s
}

// Users have stores like testdata/format1.db. It is never written again: every
// release must open it whole, and add to it.
func TestAStoreOfFormat1OpensWhole(t *testing.T) {
	s := storeWith(t, read(t, "testdata/format1.db"))
	want := map[string]*network.Network{"/net/ruhr.yaml@1": rich(0), "/net/ruhr.yaml@3": rich(2), "/lab/ruhr.yaml@1": rich(0)}
	expect(t, s, want)

	n, err := s.Network("/net/ruhr.yaml")
	check(t, err)
	if r := n.Latest; r.Number != 3 || r.Nodes != 3 || r.Links != 3 || r.TreeWeight != network.Int(1) || r.Time.Before(time.Unix(1e9, 0)) ||
		!reflect.DeepEqual(n.Asked, []Question{{Budget: "2", KeepConnected: true}, {Increase: "5%", SplitPenalty: "100"}}) {
		t.Errorf("the network is %+v", n)
	}
	if same, next := save(t, s, "/net/ruhr.yaml", rich(2)), save(t, s, "/net/ruhr.yaml", rich(3)); same != 3 || next != 4 {
		t.Errorf("an unchanged file is revision %d, and an edit %d", same, next)
	}
	want["/net/ruhr.yaml@4"] = rich(3)
	check(t, s.Compact(false))
	expect(t, s, want)
}

// refuses checks that every use of a store fails, and leaves its file as it was.
func refuses(t *testing.T, s *Store, want error) {
	t.Helper()
	before := read(t, s.path)
	_, reading := s.Networks()
	_, saving := s.Save(updateOf("/a", rich(9)))
	_, repairing := s.Repair()
	for _, err := range []error{reading, saving, repairing, s.Compact(true), s.Audit()} {
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	if !bytes.Equal(before, read(t, s.path)) {
		t.Error("the file has changed")
	}
}

func TestANewerStoreIsRefusedUntouched(t *testing.T) {
	s := newStore(t)
	check(t, s.update(func(r *records) { r.put(formatKey, []byte(strconv.Itoa(Format+1))) }))
	refuses(t, s, ErrNewer)

	damaged := read(t, s.path)
	damaged[headSize] ^= 1
	if _, err := storeWith(t, damaged).Repair(); !errors.Is(err, ErrNewer) {
		t.Errorf("repairing a newer store: %v", err)
	}
}

func TestAnotherKindOfFileIsRefusedUntouched(t *testing.T) {
	refuses(t, storeWith(t, []byte("links:\n  - {from: a, to: b, weight: 1}\n")), ErrForeign)

	other := storeWith(t, nil)
	bolt, err := bbolt.Open(other.path, 0o600, &bbolt.Options{PageSize: 4 * pageSize})
	check(t, err)
	check(t, bolt.Close())
	refuses(t, other, ErrForeign)

	if _, err := New(os.DevNull).Save(updateOf("/a", rich(0))); !errors.Is(err, ErrForeign) {
		t.Errorf("saving to a device: %v", err)
	}
}

func TestAnEmptyFileBecomesAStore(t *testing.T) {
	s := storeWith(t, nil)
	expect(t, s, map[string]*network.Network{})
	save(t, s, "/a", rich(0))
	expect(t, s, map[string]*network.Network{"/a@1": rich(0)})
}

func FuzzDecode(f *testing.F) {
	c := Encode(rich(0))
	f.Add(c.blocks[0].data(), c.blocks[1].data(), c.blocks[2].data(), c.blocks[3].data(), c.notes().data())
	f.Fuzz(func(t *testing.T, nodes, links, candidates, header, notes []byte) {
		n, err := decode([][]byte{nodes, links, candidates, header}, notes)
		if err != nil {
			return
		}
		for link := range linesOf(n) {
			if int(max(link.From, link.To)) >= len(n.Nodes) {
				t.Fatalf("link %+v has no ends", link)
			}
		}
	})
}
