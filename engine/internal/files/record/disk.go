package record

import (
	"fmt"
	"os"
	"sync"
)

// spillAt is the size at which a file's buffer goes to the disk.
const spillAt = 256 << 10

// disk writes on a goroutine of its own, so that a slow disk never stalls the engine.
type disk struct {
	mutex   sync.Mutex
	changed *sync.Cond
	queue   []write
	spare   [][]byte
	closing bool
	err     error
	done    chan struct{}
	// backlog is the most writes that may wait before the engine does; 0 lets the queue grow.
	backlog int
}

// write puts data at an offset.
type write struct {
	file   *os.File
	offset int64
	data   []byte
}

func newDisk(backlog int) *disk {
	d := &disk{done: make(chan struct{}), backlog: backlog}
	d.changed = sync.NewCond(&d.mutex)
	go d.work()
	return d
}

// submit queues a write and gives an empty buffer to go on with.
func (d *disk) submit(w write) (buffer []byte) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for d.backlog > 0 && len(d.queue) >= d.backlog {
		d.changed.Wait()
	}
	d.queue = append(d.queue, w)
	d.changed.Broadcast()
	if n := len(d.spare); n > 0 {
		buffer, d.spare = d.spare[n-1][:0], d.spare[:n-1]
	}
	return buffer
}

func (d *disk) work() {
	defer close(d.done)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for len(d.queue) > 0 || !d.closing {
		if len(d.queue) == 0 {
			d.changed.Wait()
			continue
		}
		w := d.queue[0]
		d.queue[0], d.queue = write{}, d.queue[1:]
		d.mutex.Unlock()
		_, err := w.file.WriteAt(w.data, w.offset)
		d.mutex.Lock()
		if err != nil && d.err == nil {
			d.err = fmt.Errorf("the session is not being saved: %w", err)
		}
		if len(d.spare) < 16 {
			d.spare = append(d.spare, w.data)
		}
		d.changed.Broadcast()
	}
}

func (d *disk) failure() error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.err
}

func (d *disk) close() error {
	d.mutex.Lock()
	d.closing = true
	d.changed.Broadcast()
	d.mutex.Unlock()
	<-d.done
	return d.err
}

// file is a file that grows. Its writers append to data and then call wrote.
type file struct {
	disk   *disk
	handle *os.File
	offset int64
	data   []byte
}

func (f *file) wrote() {
	if len(f.data) >= spillAt {
		f.flush()
	}
}

func (f *file) flush() {
	if size := int64(len(f.data)); size > 0 {
		f.data = f.disk.submit(write{file: f.handle, offset: f.offset, data: f.data})
		f.offset += size
	}
}

// Write implements io.Writer.
func (f *file) Write(p []byte) (int, error) {
	f.data = append(f.data, p...)
	f.wrote()
	return len(p), nil
}
