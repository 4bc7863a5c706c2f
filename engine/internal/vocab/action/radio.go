package action

// The settings of a member's own radio, and what it can ask the network.

// The scan modes.
const (
	Mixed   = "mixed"
	OneCall = "one"
)

// Scan sets the groups that the member listens to, in order of priority.
type Scan struct{ Groups []string }

var _ = register[Scan]()

func (a *Scan) Form() Form { return Form{Verb: "scan", To: AScanList{&a.Groups}} }

func (a *Scan) Do(by Radio) error {
	by.Status().Scan = append([]string{}, a.Groups...) // which is not nil, even with no groups
	return nil
}

// ScanMode chooses between hearing calls mixed and one at a time.
type ScanMode struct{ Mode string }

var _ = register[ScanMode]()

func (a *ScanMode) Form() Form {
	return Form{Verb: "scan-mode", To: AChoice{&a.Mode, []string{Mixed, OneCall}}}
}

func (a *ScanMode) Do(by Radio) error {
	by.Status().ScanOne = a.Mode == OneCall
	return nil
}

// HearBoth chooses whether both talkers are heard under dual floor.
type HearBoth struct{ On bool }

var _ = register[HearBoth]()

func (a *HearBoth) Form() Form { return Form{Verb: "hear-both", To: ASwitch{&a.On}} }

func (a *HearBoth) Do(by Radio) error {
	by.Status().OverriderOnly = !a.On
	return nil
}

// Affiliate has the member get a group's traffic.
type Affiliate struct{ Group string }

var _ = register[Affiliate]()

func (a *Affiliate) Form() Form {
	return Form{Verb: "affiliate", To: AGroup{Name: &a.Group, Own: true}}
}

// Deaffiliate has them get it no more.
type Deaffiliate struct{ Group string }

var _ = register[Deaffiliate]()

func (a *Deaffiliate) Form() Form {
	return Form{Verb: "deaffiliate", To: AGroup{Name: &a.Group, Own: true}}
}

// Available says whether the member takes private calls.
type Available struct{ On bool }

var _ = register[Available]()

func (a *Available) Form() Form { return Form{Verb: "available", To: ASwitch{&a.On}} }

func (a *Available) Do(by Radio) error {
	by.Status().Busy = !a.On
	return nil
}

// WithholdLocation hides the member's location, or shows it.
type WithholdLocation struct{ On bool }

var _ = register[WithholdLocation]()

func (a *WithholdLocation) Form() Form { return Form{Verb: "withhold-location", To: ASwitch{&a.On}} }

func (a *WithholdLocation) Do(by Radio) error {
	by.Status().WithholdLocation = a.On
	return nil
}

// ListMembers asks who is in the group.
type ListMembers struct{}

var _ = register[ListMembers]()

func (*ListMembers) Form() Form {
	return Form{Verb: "list-members", Network: true, Menu: "List members: who is in this group, and where"}
}

// RequestPriority asks for a higher priority; with 0, for as high as is allowed.
type RequestPriority struct{ Priority int }

var _ = register[RequestPriority]()

func (a *RequestPriority) Form() Form {
	return Form{Verb: "request-priority", Network: true, To: APriority{&a.Priority}, Menu: "Request priority"}
}
