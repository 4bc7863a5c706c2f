package main

import (
	"fmt"
	"regexp"
	"sync"
	"time"

	"ptt-tui/scripts/internal/overlay"
)

// tester runs packages' short tests on mutants. Several goroutines may share it.
type tester struct {
	tags     string
	timeouts sync.Map // by package, a func() (time.Duration, error) that measures it once
}

var (
	failure = regexp.MustCompile(`(?m)^--- FAIL: \S+|^panic: .*|^fatal error: .*`)
	elapsed = regexp.MustCompile(`(?m)^ok\s+\S+\s+([\d.]+s)`)
)

// catches reports whether a package's tests fail on a mutant, or hang. The error is overlay.ErrBuild if it does not compile.
func (t *tester) catches(pkg string, m mutant) (caught bool, how string, err error) {
	measure, _ := t.timeouts.LoadOrStore(pkg, sync.OnceValues(func() (time.Duration, error) { return t.timeout(pkg) }))
	timeout, err := measure.(func() (time.Duration, error))()
	if err != nil {
		return false, "", err
	}
	output, passed, err := t.test(pkg, map[string]string{m.at.Filename: m.text()}, timeout)
	return err == nil && !passed, failure.FindString(output), err
}

// timeout is several times what a package's tests take with no fault in, which they must pass.
func (t *tester) timeout(pkg string) (time.Duration, error) {
	output, passed, _ := t.test(pkg, nil, 10*time.Minute)
	if !passed {
		return 0, fmt.Errorf("the tests of %s fail with no fault put in:\n%s", pkg, output)
	}
	var took time.Duration
	if found := elapsed.FindStringSubmatch(output); found != nil {
		took, _ = time.ParseDuration(found[1]) // the pattern matches only durations
	}
	return 4*took + 10*time.Second, nil
}

func (t *tester) test(pkg string, files map[string]string, timeout time.Duration) (output string, passed bool, err error) {
	return overlay.Test(files, "-tags", t.tags, "-short", "-failfast", "-count=1", "-timeout", timeout.String(), pkg)
}
