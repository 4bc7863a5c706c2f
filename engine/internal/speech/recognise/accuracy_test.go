package recognise

import (
	"cmp"
	"encoding/csv"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/message"
)

var accuracy = flag.String("accuracy", "", `measure the figures of docs/speech-accuracy.md on the "tuning" or the "held" recordings`)

const sharedData = "../../../../../shared/data"

func measuring(t *testing.T) {
	if *accuracy != "tuning" && *accuracy != "held" {
		t.Skip("it takes minutes; ask for it with -accuracy tuning or -accuracy held")
	}
}

func hear(t testing.TB, clip audio.Clip, want message.Expected) message.Heard {
	heard, err := shared(t).Recognise(clip, want)
	if err != nil {
		t.Fatal(err)
	}
	return heard
}

// tally counts the verdicts on messages of one kind.
type tally struct {
	verdicts               map[message.Verdict]int
	messages, items, found int
}

func (c *tally) add(t *testing.T, heard message.Heard, want message.Expected, deserved message.Verdict) {
	finding := judge.Message(heard, want)
	if c.verdicts == nil {
		c.verdicts = map[message.Verdict]int{}
	}
	c.verdicts[finding.Verdict]++
	c.messages, c.items, c.found = c.messages+1, c.items+len(want.Items), c.found+len(finding.Found)
	if finding.Verdict != deserved {
		var phrases []string
		for _, item := range want.Items {
			phrases = append(phrases, item.Phrases[0])
		}
		t.Logf("%s called %s: %q for %q", deserved, finding.Verdict, heard.Spell(), phrases)
	}
}

func (c *tally) String() string {
	return fmt.Sprintf("%d messages: %d right, %d unsure, %d wrong",
		c.messages, c.verdicts[message.Right], c.verdicts[message.Unsure], c.verdicts[message.Wrong])
}

func report(t *testing.T, right, wrong *tally) {
	fmt.Printf("%s\n  items found %d of %d (%.1f%%)\n  right %s\n  wrong %s\n",
		t.Name(), right.found, right.items, 100*float64(right.found)/float64(right.items), right, wrong)
}

// order is a labelled recording.
type order struct {
	clip  audio.Clip
	items []message.Item // each with the other rows' values as its rivals
}

// orders gives the recordings that were asked for. Every third row is held out.
func orders(t *testing.T) []order {
	measuring(t)
	file, err := os.Open(filepath.Join(sharedData, "orders", "labels.csv"))
	if err != nil {
		t.Skip(err)
	}
	defer file.Close()
	table, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	names, rows := table[0], table[1:]
	var chosen []order
	for i, row := range rows {
		if held := i%3 == 2; held != (*accuracy == "held") {
			continue
		}
		o := order{clip: readClip(t, filepath.Join(sharedData, "orders", row[0]))}
		for column := 1; column < len(row); column++ {
			item := message.Item{Name: names[column], Phrases: []string{row[column]}}
			for _, other := range rows {
				if value := other[column]; value != "" && value != row[column] && !slices.Contains(item.Rivals, value) {
					item.Rivals = append(item.Rivals, value)
				}
			}
			if row[column] != "" {
				o.items = append(o.items, item)
			}
		}
		chosen = append(chosen, o)
	}
	return chosen
}

// mistaken expects another row's value for item n. With no rivals known, a value that the true one holds, as "soy
// milk" holds "milk", was in fact said, and is not drawn.
func (o order) mistaken(n int, rivalsKnown bool, random *rand.Rand) []message.Item {
	items := slices.Clone(o.items)
	said := items[n].Phrases[0]
	for {
		rivals := slices.Clone(o.items[n].Rivals)
		k := random.IntN(len(rivals))
		items[n].Phrases, items[n].Rivals = []string{rivals[k]}, rivals
		rivals[k] = said
		if rivalsKnown || !judge.Mentions(said, items[n].Phrases[0]) {
			return items
		}
	}
}

func expecting(items []message.Item, rivalsKnown bool) message.Expected {
	items = slices.Clone(items)
	for i := range items {
		if !rivalsKnown {
			items[i].Rivals = nil
		}
	}
	return message.Expected{Items: items}
}

func TestAccuracyOnOrders(t *testing.T) {
	all := orders(t)
	for _, room := range []struct {
		name    string
		talkers int
		below   float64
	}{{"quiet", 0, 0}, {"babble", 6, 10}, {"classmates", 2, 14}} {
		for _, knowledge := range []string{"rivals", "plain"} {
			t.Run(room.name+"/"+knowledge, func(t *testing.T) {
				var right, wrong tally
				rivalsKnown := knowledge == "rivals"
				for i, o := range all {
					random := rand.New(rand.NewPCG(uint64(i), 0))
					var talkers []audio.Clip
					for _, k := range random.Perm(len(all) - 1)[:room.talkers] {
						talkers = append(talkers, all[(i+1+k)%len(all)].clip)
					}
					if len(talkers) > 0 {
						o.clip = among(o.clip, talkers, room.below, random)
					}
					want := expecting(o.items, rivalsKnown)
					right.add(t, hear(t, o.clip, want), want, message.Right)
					for _, n := range random.Perm(len(o.items))[:min(2, len(o.items))] {
						want := expecting(o.mistaken(n, rivalsKnown, random), rivalsKnown)
						wrong.add(t, hear(t, o.clip, want), want, message.Wrong)
					}
				}
				report(t, &right, &wrong)
			})
		}
	}
}

// call is a line of a file in testdata.
type call struct {
	kind, mistaken string
	want           message.Expected
}

func calls(t testing.TB) []call {
	file, err := os.ReadFile("testdata/radio-" + cmp.Or(*accuracy, "tuning") + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	var all []call
	for line := range strings.Lines(string(file)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		fields := strings.Split(strings.TrimSpace(line), " | ")
		signs, _, _ := strings.Cut(fields[1], ".")
		to, from, _ := strings.Cut(signs, ", ")
		old, replacement, _ := strings.Cut(fields[3], " > ")
		c := call{fields[0], strings.Replace(fields[1], old, replacement, 1), message.Expected{Model: fields[1], From: from, To: to}}
		for item := range strings.SplitSeq(fields[2], "; ") {
			name, phrase, _ := strings.Cut(item, "=")
			c.want.Items = append(c.want.Items, message.Item{Name: name, Phrases: []string{phrase}})
		}
		all = append(all, c)
	}
	return all
}

func TestAccuracyOnRadioPhrases(t *testing.T) {
	measuring(t)
	for _, c := range []struct {
		name   string
		voices []string
		mask   bool
	}{{"flite", fliteVoices, false}, {"mask", fliteVoices, true}, {"espeak", espeakVoices, false}} {
		t.Run(c.name, func(t *testing.T) {
			var right, wrong tally
			found, items := map[string]int{}, map[string]int{}
			for _, call := range calls(t) {
				for _, voice := range c.voices {
					good, bad := speak(t, voice, call.want.Model), speak(t, voice, call.mistaken)
					if c.mask {
						good, bad = masked(good), masked(bad)
					}
					before := right.found
					right.add(t, hear(t, good, call.want), call.want, message.Right)
					wrong.add(t, hear(t, bad, call.want), call.want, message.Wrong)
					found[call.kind] += right.found - before
					items[call.kind] += len(call.want.Items)
				}
			}
			report(t, &right, &wrong)
			fmt.Println("  found", found, "of", items)
		})
	}
}

func TestAccuracyOffTopic(t *testing.T) {
	radio := calls(t)
	var speech, noise tally
	for i, o := range orders(t) {
		want := radio[i%len(radio)].want
		speech.add(t, hear(t, o.clip, want), want, message.Wrong)
	}
	worded := 0
	for seed, c := range radio {
		for _, clip := range noises(uint64(seed)) {
			heard := hear(t, clip, c.want)
			noise.add(t, heard, c.want, message.Wrong)
			worded += min(1, len(heard.Text))
		}
	}
	fmt.Printf("%s\n  speech %s\n  noise %s; %d given words\n", t.Name(), &speech, &noise, worded)
}
