//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"ptt-tui/audio"
)

// These benchmarks give the figures of docs/performance.md. Each is run once, by scripts/bench.

func report(b *testing.B, unit string, values []float64, shares ...float64) {
	slices.Sort(values)
	for _, share := range shares {
		b.ReportMetric(values[int(math.Ceil(share*float64(len(values))))-1], fmt.Sprintf("p%g-%s", 100*share, unit))
	}
}

func cpuTime(cmd *exec.Cmd) time.Duration {
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// peakMegabytes follows a running process. Its rusage would not do: that starts from its parent's peak.
func peakMegabytes(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	m := regexp.MustCompile(`VmHWM:\s+(\d+)`).FindSubmatch(status)
	if m == nil {
		return 0
	}
	kilobytes, _ := strconv.ParseFloat(string(m[1]), 64)
	return kilobytes / 1024
}

// teams is three-teams with any number of groups of four.
func teams(groups int) string {
	text := "timers: {T4: 1000h}\ngroups:\n"
	for g := range groups {
		text += fmt.Sprintf("  - {name: G%d, link: %s, members: [Engine %[1]d, Truck %[1]d, Medic %[1]d, Rescue %[1]d],\n"+
			"     pushers: {gap: {mean: 10s, stddev: 2.236s}, hold: {mean: 1s, stddev: 1s}}}\n", g+1, links[g%3])
	}
	return text
}

func BenchmarkSim(b *testing.B) {
	for _, c := range []struct{ groups, hours int }{{3, 4}, {3, 40}, {30, 4}} {
		b.Run(fmt.Sprintf("%d-members-%dh", 4*c.groups, c.hours), func(b *testing.B) {
			scenario := "three-teams"
			if c.groups != 3 {
				scenario = scenarioFile(b, teams(c.groups))
			}
			var seconds []float64
			peak := 0.0
			for range 3 {
				out := filepath.Join(b.TempDir(), "out")
				cmd := command(b, b.TempDir(), "sim", scenario, "--duration", fmt.Sprint(c.hours, "h"), "--out", out)
				taskset, err := exec.LookPath("taskset")
				must(b, err)
				cmd.Path, cmd.Args = taskset, append([]string{"taskset", "-c", "0"}, cmd.Args...)
				began, done := time.Now(), make(chan error)
				must(b, cmd.Start())
				go func() { done <- cmd.Wait() }()
				for running := true; running; {
					select {
					case err := <-done:
						must(b, err)
						running = false
					case <-time.After(20 * time.Millisecond):
						peak = max(peak, peakMegabytes(cmd.Process.Pid))
					}
				}
				seconds = append(seconds, time.Since(began).Seconds())
				must(b, os.RemoveAll(out))
			}
			report(b, "s", seconds, 0.5)
			b.ReportMetric(float64(3600*c.hours)/seconds[1], "x-real-time")
			b.ReportMetric(peak, "MB")
		})
	}
}

// BenchmarkSimGroupSize gives the processor time of a group of 250 automatic pushers over that of a group of 25.
func BenchmarkSimGroupSize(b *testing.B) {
	cost := func(b *testing.B, link string, size int, files bool) float64 {
		names := make([]string, size)
		for i := range names {
			names[i] = fmt.Sprint("Unit ", i+1)
		}
		text := fmt.Sprintf("duration: 10m\ngroups: [{link: %s, pushers: automatic, members: [%s]}]", link, strings.Join(names, ", "))
		args := []string{"sim", scenarioFile(b, text)}
		if files {
			args = append(args, "--out", filepath.Join(b.TempDir(), "out"))
		}
		cmd := command(b, b.TempDir(), args...)
		must(b, cmd.Run())
		return cpuTime(cmd).Seconds()
	}
	for _, link := range []string{"on-network", "prose"} {
		for _, files := range []bool{false, true} {
			b.Run(fmt.Sprintf("%s-files-%t", link, files), func(b *testing.B) {
				small, large := cost(b, link, 25, files), cost(b, link, 250, files)
				b.ReportMetric(small, "s-25")
				b.ReportMetric(large, "s-250")
				b.ReportMetric(large/small, "times")
			})
		}
	}
}

func BenchmarkLiveFirstScreen(b *testing.B) {
	c := startCard(b)
	var ms []float64
	for range 20 {
		began := time.Now()
		term := startTerminal(b, c.options(), "run", "free-practice")
		term.see("Engine 2 on Fireground")
		ms = append(ms, time.Since(began).Seconds()*1000)
		term.quit()
	}
	report(b, "ms", ms, 0.5, 1)
}

// spin keeps a core busy until the benchmark ends, under a scheduling policy of chrt's.
func spin(b *testing.B, policy string) {
	spinner := exec.Command("chrt", policy, "0", "sh", "-c", "while :; do :; done")
	spinner.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	background(b, spinner)
}

// BenchmarkLiveKey is run again with no core let sleep, since a virtual machine can be slow to wake one.
func BenchmarkLiveKey(b *testing.B) {
	b.Run("idle", timeKeys)
	b.Run("awake", func(b *testing.B) {
		for range runtime.NumCPU() {
			spin(b, "--idle")
		}
		timeKeys(b)
	})
}

// timeKeys times a key from its write to the pty until its stamp in the engine. With no sound card
// the session's clock is the computer's, which makes the two comparable. Between the keys it times a pty
// with nothing but a reader on it: what that takes is the machine's doing.
func timeKeys(b *testing.B) {
	term := startRun(b, terminalOptions{}, crew("on-network", ""))
	term.see(free)
	bare, reader, err := pty.Open()
	must(b, err)
	defer func() { must(b, errors.Join(bare.Close(), reader.Close())) }()
	arrived := make(chan time.Time, 1)
	go func() {
		for lines := bufio.NewScanner(reader); lines.Scan(); {
			arrived <- time.Now()
		}
	}()
	var sent []time.Time
	var floor []float64
	for i := range 2000 {
		sent = append(sent, time.Now())
		term.send([]string{spaceDown, spaceUp}[i%2])
		time.Sleep(time.Duration(10+i*37%50) * time.Millisecond)
		written := time.Now()
		_, err := bare.WriteString("\n")
		must(b, err)
		time.Sleep(time.Duration(10+i*31%50) * time.Millisecond)
		floor = append(floor, 1000*(<-arrived).Sub(written).Seconds())
	}
	report(b, "bare-ms", floor, 0.5, 0.95, 0.99)
	term.quit()
	started := summaryOf(b, term.dir).Live.Started
	var ms []float64
	for i, e := range events(b, term.dir, "input", "Engine 2") {
		ms = append(ms, 1000*(e.T-sent[i].Sub(started).Seconds()))
	}
	report(b, "ms", ms, 0.5, 0.95, 0.99, 1)
}

// BenchmarkLiveTone finds each permit tone at the earpiece, against a crew voice on the same recording.
// Voices reach the device 25 ms after the engine's time, so a tone that was not late at all leads by that.
func BenchmarkLiveTone(b *testing.B) {
	const margin, text = 25, "Give me a progress report."
	for _, backend := range duplexBackends() {
		b.Run(backend, func(b *testing.B) {
			c := startCard(b)
			term := startRun(b, c.options(), crew("on-network", `  - {at: 2s, who: Command, say: "`+text+`"}`), "--backend", backend, "--set", "audio.codec=pcm")
			term.see("0:05")
			for i := range 400 {
				term.send([]string{spaceDown, spaceUp}[i%2])
				time.Sleep(time.Duration(130+i*37%23) * time.Millisecond)
			}
			term.quit()
			_, ear := c.since(0)
			heard := clipOf(b, term.dir, "heard.wav")
			origin, _ := locate(during(ear, 0, 8), during(heard, 0, 4.5))
			var ms []float64
			for _, e := range events(b, term.dir, "access", "Engine 2") {
				from := origin/1000 + e.T - 0.04
				at, _ := locate(during(ear, from, from+0.22), during(heard, e.T, e.T+0.144))
				ms = append(ms, at-40+margin)
			}
			report(b, "ms", ms, 0.5, 0.95, 0.99)
		})
	}
}

func twelve(duration string) string {
	return strings.Replace(teams(3), "groups:", "duration: "+duration+"\noperator: Truck 1\ngroups:", 1)
}

func BenchmarkLiveLoad(b *testing.B) {
	for _, backend := range duplexBackends() {
		b.Run(backend, func(b *testing.B) {
			c := startCard(b)
			busy := strings.Replace(twelve("10m"), "gap: {mean: 10s", "gap: {mean: 3s", 1)
			began := time.Now()
			term := startRun(b, c.options(), busy, "--backend", backend, "--monitor", "Engine 1")
			for i := range 20 {
				term.send([]string{spaceUp + spaceDown, spaceUp}[i%2])
				time.Sleep(2 * time.Second)
			}
			b.ReportMetric(peakMegabytes(term.cmd.Process.Pid), "MB")
			term.quit()
			b.ReportMetric(100*cpuTime(term.cmd).Seconds()/time.Since(began).Seconds(), "%core")
		})
	}
}

// realSpeech is NIST's recording where the shared data is beside the checkout, and else a synthetic line.
func realSpeech(b *testing.B) audio.Clip {
	const path = "../../../shared/data/speech/F1_harvard_phrases.wav"
	if _, err := os.Stat(path); err != nil {
		b.Log("no recording of real speech here, so a synthetic voice is used")
		return speech(b, "slt", "Heavy smoke in the stairwell.")
	}
	return during(clipOf(b, path), 0, 2.5)
}

// delayError speaks once, and gives the delay at the ear less the one that the session will report.
func delayError(b *testing.B, c *card, term *terminal, line audio.Clip) func() float64 {
	term.do(spaceUp+spaceDown, "Talk now")
	got, _ := c.delay(line, 2.3)
	term.do(spaceUp, free)
	index := strings.Count(read(b, term.dir, "events.jsonl"), `"event":"talk","who":"Engine 2"`) - 1
	return func() float64 {
		return got - spurts(b, term.dir, "Engine 2", "Command")[index].number("mouth_to_ear_ms")
	}
}

func BenchmarkLiveDelay(b *testing.B) {
	for _, backend := range duplexBackends() {
		b.Run(backend, func(b *testing.B) {
			c, line := startCard(b), realSpeech(b)
			for _, state := range []string{"uncalibrated", "calibrated"} {
				worst := 0.0
				for _, set := range []string{"core_round_trip=55ms", "extra_delay=0", "extra_delay=400ms", "extra_delay=1884ms"} {
					term := startRun(b, c.options(), crew("on-network", ""), "--backend", backend, "--monitor", "Command", "--set", "network."+set)
					term.see(free, "0:01")
					off := delayError(b, c, term, line)
					term.quit()
					live := summaryOf(b, term.dir).Live
					b.Logf("%s, %s: off by %.2f ms; round trip %.1f ms, shortest %g ms, %d glitches", state, set, off(), live.RoundTrip, live.Shortest, live.Glitches)
					worst = max(worst, math.Abs(off()))
				}
				b.ReportMetric(worst, state+"-worst-ms")
				if state == "uncalibrated" {
					b.Log(c.calibrate(backend))
				}
			}
		})
	}
}

// BenchmarkLongBusy runs for ten minutes with one core kept busy, and measures the delay at both ends.
func BenchmarkLongBusy(b *testing.B) {
	for _, backend := range duplexBackends() {
		b.Run(backend, func(b *testing.B) {
			c, line := startCard(b), realSpeech(b)
			c.calibrate(backend)
			spin(b, "--other")
			term := startRun(b, c.options(), crew("on-network", "  - {at: 20s, who: Truck 1, hold: 570s}"),
				"--backend", backend, "--monitor", "Command", "--duration", "1h", "--set", "network.extra_delay=100ms")
			term.see(free, "0:01")
			first := delayError(b, c, term, line)
			time.Sleep(10 * time.Minute)
			last := delayError(b, c, term, line)
			term.quit()
			b.ReportMetric(first(), "start-error-ms")
			b.ReportMetric(last(), "end-error-ms")
			b.ReportMetric(float64(summaryOf(b, term.dir).Live.Glitches), "glitches")
		})
	}
}

// BenchmarkSoak works the button for an hour, and prints the memory in use every five minutes.
func BenchmarkSoak(b *testing.B) {
	c := startCard(b)
	for _, minutes := range []int{0, 60} {
		term := startRun(b, c.options(), twelve("2h"), "--monitor", "Engine 1")
		for began, i := time.Now(), 0; time.Since(began) < time.Duration(minutes)*time.Minute+5*time.Second; i++ {
			term.send([]string{spaceUp + spaceDown, spaceUp}[i%2])
			time.Sleep(2 * time.Second)
			if i%150 == 149 {
				fmt.Printf("after %.0f minutes: %.1f MB at most\n", time.Since(began).Minutes(), peakMegabytes(term.cmd.Process.Pid))
			}
		}
		b.ReportMetric(peakMegabytes(term.cmd.Process.Pid), fmt.Sprint("MB-at-", minutes))
		must(b, term.cmd.Process.Signal(syscall.SIGQUIT)) // Go then lists its goroutines
		term.wait()
		goroutines := strings.Count(term.output(), "\ngoroutine ")
		fmt.Printf("after %d minutes: %d goroutines\n", minutes, goroutines)
		b.ReportMetric(float64(goroutines), fmt.Sprint("goroutines-at-", minutes))
	}
}

func BenchmarkLiveMajorIncident(b *testing.B) {
	for _, backend := range duplexBackends() {
		b.Run(backend, func(b *testing.B) {
			c, dir, began := startCard(b), b.TempDir(), time.Now()
			term := startTerminal(b, c.options(), "run", "major-incident", "--out", dir, "--backend", backend)
			term.see("Enter start")
			term.do("\r", "Fire North")
			time.Sleep(100 * time.Second)
			b.ReportMetric(peakMegabytes(term.cmd.Process.Pid), "MB")
			term.quit()
			b.ReportMetric(100*cpuTime(term.cmd).Seconds()/time.Since(began).Seconds(), "%core")
			b.ReportMetric(float64(summaryOf(b, dir).Live.Glitches), "glitches")
		})
	}
}

// BenchmarkLongThousand seats a person among 250 teams of four for ten minutes.
func BenchmarkLongThousand(b *testing.B) {
	c, began := startCard(b), time.Now()
	term := startRun(b, c.options(), "duration: 1h\noperator: Truck 1\n"+teams(250), "--monitor", "Engine 1")
	for i := 0; time.Since(began) < 10*time.Minute; i++ {
		term.send([]string{spaceUp + spaceDown, spaceUp}[i%2])
		time.Sleep(2 * time.Second)
	}
	b.ReportMetric(peakMegabytes(term.cmd.Process.Pid), "MB")
	term.quit()
	b.ReportMetric(100*cpuTime(term.cmd).Seconds()/time.Since(began).Seconds(), "%core")
	b.ReportMetric(float64(summaryOf(b, term.dir).Live.Glitches), "glitches")
}
