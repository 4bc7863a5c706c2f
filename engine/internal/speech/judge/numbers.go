package judge

import (
	"strconv"
	"strings"
)

var (
	cardinals = strings.Fields(`zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
		fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety hundred thousand`)
	ordinals = strings.Fields(`zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
		thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth thirtieth fortieth fiftieth
		sixtieth seventieth eightieth ninetieth hundredth thousandth`)
	// values are what the cardinals and ordinals stand for.
	values = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 30, 40, 50, 60, 70, 80, 90, 100, 1000}
)

// number gives the digits of one word, and whether it is a cardinal or an ordinal.
func number(text string) (digits string, kind class) {
	for i, value := range values {
		switch text {
		case cardinals[i]:
			return strconv.Itoa(value), cardinal
		case ordinals[i]:
			return strconv.Itoa(value), ordinal
		}
	}
	suffix := strings.TrimLeft(text, "0123456789")
	switch suffix {
	case text:
		return "", unclassed
	case "":
		return text, cardinal
	}
	return strings.TrimSuffix(text, suffix), ordinal
}

// joinNumbers makes one word of "two hundred and twenty-one". "Two one" stays two words, which match 21 as digits.
func joinNumbers(words text) text {
	var joined text
	for i := 0; i < len(words); {
		w := words[i]
		value, end := compound(words, i)
		if end > i+1 {
			w.symbols, w.class, w.written = strconv.Itoa(value), words[end-1].class, words.quote(span{i, end})
			w.text, w.stems = w.symbols, nil
		}
		joined, i = append(joined, w), max(end, i+1)
	}
	return joined
}

// compound reads the longest number that starts at word i.
func compound(words text, i int) (value, end int) {
	if words[i].class != cardinal {
		return 0, i
	}
	group, err := strconv.Atoi(words[i].symbols)
	if err != nil || group == 0 {
		return 0, i
	}
	thousands, room := 0, roomAfter(words[i])
	for end = i + 1; words[end-1].class == cardinal; end++ {
		at := end
		if room >= 100 && words.runsOn(at).text == "and" {
			at++
		}
		next := words.runsOn(at)
		n, err := strconv.Atoi(next.symbols)
		switch {
		case err != nil || !next.numeric() || n == 0:
			return thousands + group, end
		case next.text == "hundred" && group > 0 && group < 100:
			group *= 100
		case next.text == "thousand" && thousands == 0:
			thousands, group = group*1000, 0
		case n < room:
			group += n
		default:
			return thousands + group, end
		}
		room, end = roomAfter(next), at
	}
	return thousands + group, end
}

// roomAfter gives the bound on what may be added to a number's word: 10 after "twenty", and 100 after "hundred".
func roomAfter(w word) int {
	switch {
	case w.text == "thousand":
		return 1000
	case w.text == "hundred":
		return 100
	case strings.HasSuffix(w.text, "ty"):
		return 10
	}
	return 0
}
