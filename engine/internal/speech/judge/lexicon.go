package judge

import "strings"

// set holds words in their plain form.
type set map[string]bool

func setOf(words string) set {
	s := set{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

// class is a kind of value. The values of one class are each other's rivals.
type class int

const (
	unclassed class = iota
	cardinal
	ordinal
	letter
	compass
	colour
	hand
	aspect
	size
	strength
	multiple
	fraction
	sex
	answer
)

var classes = func() map[string]class {
	of := map[string]class{}
	for c, words := range map[class]string{
		compass:  "north south east west northeast northwest southeast southwest northbound southbound eastbound westbound",
		colour:   "red orange yellow green blue purple black white gray silver brown tan gold maroon beige pink",
		hand:     "left right",
		aspect:   "front rear back",
		size:     "small medium large",
		strength: "light moderate heavy dark",
		multiple: "single double triple",
		fraction: "quarter half full empty",
		sex:      "male female",
		answer:   "affirmative negative",
	} {
		for word := range strings.FieldsSeq(words) {
			of[word] = c
		}
	}
	return of
}()

// The spelling alphabets, from A to Z.
var (
	nato = strings.Fields(`alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike
		november oscar papa quebec romeo sierra tango uniform victor whiskey xray yankee zulu`)
	apco = strings.Fields(`adam boy charles david edward frank george henry ida john king lincoln mary
		nora ocean paul queen robert sam tom union victor william xray young zebra`)
)

var letters = func() map[string]string {
	of := map[string]string{"baker": "b", "nancy": "n", "peter": "p", "thomas": "t", "yellow": "y"}
	for i := range nato {
		symbol := string(rune('a' + i))
		of[symbol], of[nato[i]], of[apco[i]] = symbol, symbol, symbol
	}
	return of
}()

// soundalikes are everyday words that may stand for a digit or a letter among others.
var soundalikes = map[string]string{"to": "2", "too": "2", "for": "4", "won": "1", "ate": "8", "oh": "0", "a": "a", "i": "i"}

// plainForms gives one spelling to abbreviations, and to words that sound the same.
var plainForms = func() map[string]string {
	of := map[string]string{}
	for group := range strings.SplitSeq(`boulevard blvd, street st, avenue ave, road rd rode, lane ln, highway hwy,
		parkway pkwy, apartment apt, ounce oz, pound lb lbs, feet ft foot feat, minute min mins, percent pct,
		kilogram kg, milligram mg, meter metre, meters metres, liter litre, liters litres, center centre, okay ok,
		gray grey, color colour, story storey, right write rite, wait weight, main maine mane, stairs stares,
		stair stare, hose hoes, roll role, whole hole, male mail, pain pane, site sight cite, break brake,
		cellar seller, aid aide, meet meat, here hear, weak week, red read, blue blew, par parr, through thru threw,
		patients patience, heel heal, steel steal, gate gait, vein vain, plane plain, wood would, route root,
		by bye buy, their there, high hi, ladder latter, mill mil, alpha alfa, juliet juliett juliette,
		whiskey whisky, charlie charley, adam atom, john jon, nora norah, mike mic, four fore fower, three tree,
		five fife, nine niner, fourth forth, cancelled canceled, affirmative affirm, um umm uhm, uh uhh`, ",") {
		words := strings.Fields(group)
		for _, word := range words[1:] {
			of[word] = words[0]
		}
	}
	return of
}()

// joinings are pairs of words that are one.
var joinings = map[[2]string]string{
	{"north", "east"}: "northeast", {"north", "west"}: "northwest", {"south", "east"}: "southeast", {"south", "west"}: "southwest",
	{"north", "bound"}: "northbound", {"south", "bound"}: "southbound", {"east", "bound"}: "eastbound", {"west", "bound"}: "westbound",
	{"x", "ray"}: "xray", {"fox", "trot"}: "foxtrot", {"no", "one"}: "nobody", {"may", "day"}: "mayday", {"per", "cent"}: "percent",
	{"i", "mean"}: correction, {"i", "meant"}: correction, {"make", "that"}: correction, {"no", "wait"}: correction,
	// A recogniser may write "un" as a word of its own. Before other words "in" can be meant, as in "in stable condition".
	{"in", "responsive"}: "unresponsive", {"on", "responsive"}: "unresponsive",
	{"in", "conscious"}: "unconscious", {"on", "conscious"}: "unconscious",
}

const correction = "correction"

var (
	fillers = setOf("um uh er erm ah hmm mm")
	// slight words may be left out of a phrase, or put into it.
	slight = setOf("the a an of is are am was were be been has have my our your his her their its")
	// asides may be put into a phrase.
	asides = setOf("number very really still now currently completely just all about approximately around at thick dense black gray white")
	// grammar words name no value.
	grammar = setOf(`i we you he she it they me us him them this that these those there here on in at to for from with by
		into onto up down out off over under near and or but so if as do does did will can could should may some any
		please thanks thank copy received roger maybe perhaps either possibly then also too`)
	// connectors stand between the values of a list.
	connectors = setOf("or and maybe perhaps either possibly else also the a an on in at it is")

	negators = setOf("no not never without nobody none nothing neither nor")
	// prefixes deny the word that they are written apart from, as in "non-responsive".
	prefixes = setOf("un non")
	// units and levels own the number that follows them.
	units    = setOf("engine truck ladder medic ambulance rescue squad battalion unit patrol tanker tower brush quint chief")
	levels   = setOf("floor level division story")
	measures = setOf(`ounce pound gram kilogram milligram liter gallon inch inches feet yard meter mile kilometer
		seconds minute hour day year percent psi bar degree over`)
	// sides are the letters that name a building's sides, and so are letters even when alone.
	sides = setOf("alpha bravo charlie delta")
)
