package record

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
)

// stalled is a disk that writes nothing until the test runs its work.
func stalled(backlog int) *disk {
	d := &disk{done: make(chan struct{}), backlog: backlog}
	d.changed = sync.NewCond(&d.mutex)
	return d
}

func scratch(t *testing.T) *os.File {
	handle, err := os.Create(filepath.Join(t.TempDir(), "scratch"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = handle.Close() })
	return handle
}

func TestAStalledDiskHoldsUpOnlyARunThatMayWait(t *testing.T) {
	for backlog, want := range map[int]int{0: 5, 2: 2} {
		handle := scratch(t)
		synctest.Test(t, func(t *testing.T) {
			d, submitted := stalled(backlog), make(chan int, 5)
			go func() {
				for i := range 5 {
					d.submit(write{file: handle, offset: int64(i), data: []byte{'a' + byte(i)}})
					submitted <- i
				}
			}()
			synctest.Wait()
			if len(submitted) != want {
				t.Errorf("with a backlog of %d, %d writes were taken, want %d", backlog, len(submitted), want)
			}
			go d.work()
			synctest.Wait()
			err := d.close()
			if got, _ := os.ReadFile(handle.Name()); string(got) != "abcde" || err != nil {
				t.Errorf("the file holds %q; %v", got, err)
			}
		})
	}
}

func TestTheFirstFailureToWriteIsKept(t *testing.T) {
	d, closed := newDisk(0), scratch(t)
	_ = closed.Close()
	d.submit(write{file: closed, data: []byte("x")})
	d.submit(write{file: scratch(t), offset: -1, data: []byte("x")})
	d.submit(write{file: scratch(t), data: []byte("x")})
	err := d.close()
	if err == nil || !strings.HasPrefix(err.Error(), "the session is not being saved: ") || !strings.Contains(err.Error(), "closed") || d.failure() == nil {
		t.Errorf("the error is %v", err)
	}
}

func TestAFileGoesToTheDiskWhenItsBufferIsFull(t *testing.T) {
	f := &file{disk: stalled(0)}
	f.flush()
	_, _ = f.Write(make([]byte, spillAt-1))
	if len(f.disk.queue) != 0 {
		t.Error("a buffer was written before it was full")
	}
	_, _ = f.Write([]byte{0})
	if len(f.disk.queue) != 1 || len(f.data) != 0 || f.offset != spillAt {
		t.Errorf("a full buffer left %d writes, and %d bytes at %d", len(f.disk.queue), len(f.data), f.offset)
	}
}

func TestAFullTrackTakesNoMore(t *testing.T) {
	track := Track{file: &file{}, samples: MostHeard - 1}
	track.Add([]int16{1, 2, 3})
	if track.samples != MostHeard || len(track.file.data) != 2 {
		t.Errorf("it has %d samples, and %d new bytes", track.samples, len(track.file.data))
	}
}
