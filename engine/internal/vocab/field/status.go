package field

// Status is the settings of a member's radio, and what dispatch has made of it.
type Status struct {
	Priority         int
	Location         string
	WithholdLocation bool
	Scan             []string // nil for all the member's groups
	ScanOne          bool
	OverriderOnly    bool
	Busy             bool // not available for private calls
	Alerting         bool
	Inhibited        bool
}
