package kit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

// download copies a part's archive from its registry. It gives up on a server that sends nothing for a while.
func (in Installer) download(ctx context.Context, p part, to io.Writer) error {
	address, err := p.source.address()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(in.patience(), func() { cancel(fmt.Errorf("nothing came for %v", in.patience())) })
	defer watchdog.Stop()
	alive := tally(func(int64) { watchdog.Reset(in.patience()) })

	err = get(ctx, address, p.archive, io.MultiWriter(to, alive))
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if errors.Is(err, context.Canceled) {
		return err
	}
	address.User = nil
	return fmt.Errorf("%s could not be fetched from %s: %w\n"+
		"Try again, or on a computer that is online run \"ptt-tui speech pack DIR\", bring DIR here, and run \"ptt-tui speech install --from DIR\"",
		p.title, address, err)
}

func get(ctx context.Context, address *url.URL, want pin, to io.Writer) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return err
	}
	request.Header.Set("Accept-Encoding", "identity") // or a server that calls a .tgz gzip-encoded has it unzipped
	response, err := http.DefaultClient.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err // without the address, which the caller gives
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	return want.copy(to, response.Body)
}

// tally is a writer that only counts.
type tally func(bytes int64)

func (t tally) Write(data []byte) (int, error) {
	t(int64(len(data)))
	return len(data), nil
}
