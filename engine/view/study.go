package view

// Page is what a study shows its participant. It holds nothing that could give a condition away.
type Page struct {
	Title, Text string
	Progress    string
	Choices     []string // to be answered by index; with none the page is only read
	Task        bool     // a live session takes the page's place
	Last        bool
}
