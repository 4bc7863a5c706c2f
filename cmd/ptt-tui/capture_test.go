package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestTsharkDecodesTheCapture(t *testing.T) {
	parallelIfShort(t)
	needs(t, "tshark")
	for link, protocols := range map[string][]string{
		"relay": {"sip:sdp", "mime_multipart:sdp:xml", ":rtp", "Floor Granted", "Floor Revoke", "Floor Ack", "Floor Queue Position Info"},
		"prose": {":rtp", "Floor Granted", "Floor Queue Position Request"},
	} {
		dir := sim(t, strings.Replace(team(link, ", queueing: yes, acknowledgements: yes", everything...), "audio: {codec: pcm}", "", 1), "--duration", "40s", "--pcap",
			"--set", "network.sidelink.half_duplex=none") // so that no request of the script is lost
		out, err := exec.Command("tshark", "-r", filepath.Join(dir, "capture.pcap"), "-d", "udp.port==9002,rtcp", "-d", "udp.port==9000,rtp",
			"-o", "udp.check_checksum:TRUE", "-o", "ip.check_checksum:TRUE",
			"-T", "fields", "-e", "frame.protocols", "-e", "_ws.col.Info", "-e", "_ws.malformed", "-e", "_ws.expert.severity").Output()
		must(t, err)
		expect(t, string(out), protocols...)
		const warning = 0x600000
		for line := range strings.Lines(string(out)) {
			fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
			var severity int
			_, _ = fmt.Sscan(fields[3], &severity)
			if fields[2] != "" || severity >= warning {
				t.Fatalf("%s: %s", link, line)
			}
		}
	}
}

// packets has tshark read some fields of a capture's packets that pass a filter.
func packets(t *testing.T, dir, filter string, fields ...string) (rows []row) {
	t.Helper()
	needs(t, "tshark")
	args := []string{"-r", filepath.Join(dir, "capture.pcap"), "-d", "udp.port==9000,rtp", "-Y", filter, "-T", "fields", "-E", "occurrence=f"}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	out, err := exec.Command("tshark", args...).Output()
	must(t, err)
	for line := range strings.Lines(string(out)) {
		r := row{}
		for i, value := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			r[fields[i]] = value
		}
		rows = append(rows, r)
	}
	return rows
}

func TestSIPInACaptureKeepsToRFC3261(t *testing.T) {
	parallelIfShort(t)
	dir := sim(t, team("on-network", ", answer: manual", "at: 1s, who: B, hold: 3s", "at: 2s, who: A, do: answer", "at: 2s, who: C, do: reject",
		"at: 5s, who: B, do: emergency", "at: 6s, who: B, do: downgrade", "at: 7s, who: B, do: leave",
		"at: 8s, who: A, do: private-call, to: C, answer: manual", "at: 9s, who: A, do: hang-up"), "--pcap")
	const id, from, branch, target = "sip.Call-ID", "ip.src", "sip.Via.branch", "sip.r-uri"
	invites := map[string]row{}
	answers := map[string]string{}
	contacts := map[string]string{}
	seen := map[string]int{}
	for _, p := range packets(t, dir, "sip", id, from, "ip.dst", branch, target, "sip.Method", "sip.Status-Code", "sip.CSeq.seq", "sip.CSeq.method",
		"sip.to.tag", "sip.contact.uri") {
		sent, got := p[id]+p[from]+p["sip.CSeq.seq"], p[id]+p["ip.dst"]+p["sip.CSeq.seq"]
		if contact := p["sip.contact.uri"]; contact != "" {
			contacts[p[id]+p[from]] = contact
		}
		method, kind := p["sip.Method"], "opening"
		switch {
		case method == "" && p["sip.CSeq.method"] == "INVITE":
			answers[got] = p["sip.Status-Code"]
			continue
		case method == "CANCEL", method == "ACK" && answers[sent] != "200":
			kind = "in the INVITE's transaction"
			if p[branch] != invites[sent][branch] || p[target] != invites[sent][target] {
				t.Errorf("%v does not match %v", p, invites[sent])
			}
		case method != "" && p["sip.to.tag"] != "":
			kind = "in a dialog"
			if p[target] != contacts[p[id]+p["ip.dst"]] || method == "ACK" && p[branch] == invites[sent][branch] {
				t.Errorf("%v should go to %s, with a branch of its own", p, contacts[p[id]+p["ip.dst"]])
			}
		}
		if method == "INVITE" {
			invites[sent] = p
		}
		seen[method+" "+kind]++
	}
	for _, want := range []string{"ACK in a dialog", "INVITE in a dialog", "BYE in a dialog", "ACK in the INVITE's transaction", "CANCEL in the INVITE's transaction"} {
		if seen[want] == 0 {
			t.Errorf("no %s among %v", want, seen)
		}
	}
}

func TestEachCallInACaptureIsItsOwnRTPStream(t *testing.T) {
	parallelIfShort(t)
	dir := sim(t, incident("", "at: 1s, who: Dispatch, group: Fire, hold: 1s", "at: 3s, who: Dispatch, group: Police, hold: 1s",
		"at: 5s, who: Dispatch, do: private-call, to: E1, hold: 1s", "at: 7s, who: Dispatch, group: Fire, do: broadcast, hold: 1s",
		"at: 9s, group: Fire, do: link, to: prose", "at: 10s, who: Dispatch, group: Fire, hold: 1s",
		"at: 12s, group: Fire, do: link, to: on-network", "at: 13s, who: Dispatch, group: Fire, hold: 1s"), "--pcap")
	last, sources := map[string]int{}, map[string]string{}
	for _, p := range packets(t, dir, "rtp", "ip.src", "udp.srcport", "ip.dst", "udp.dstport", "rtp.ssrc", "rtp.seq") {
		flow := p["ip.src"] + ":" + p["udp.srcport"] + " " + p["ip.dst"] + ":" + p["udp.dstport"]
		sequence, err := strconv.Atoi(p["rtp.seq"])
		must(t, err)
		if before, known := last[flow]; known && (sequence != before+1 || p["rtp.ssrc"] != sources[flow]) {
			t.Fatalf("%s: packet %d of %s follows %d of %s", flow, sequence, p["rtp.ssrc"], before, sources[flow])
		}
		last[flow], sources[flow] = sequence, p["rtp.ssrc"]
	}
	if len(last) < 10 {
		t.Errorf("only these streams were found: %v", last)
	}
}

func TestARunWithACaptureSaysHowToDecodeIt(t *testing.T) {
	_, _, errs := try("sim", scenarioFile(t, team("prose", "", "at: 1s, who: B, hold: 1s")), "--pcap", "--out", filepath.Join(t.TempDir(), "out"))
	expect(t, errs, "decode UDP port 9000 as RTP")
}
