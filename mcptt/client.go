package mcptt

import "ptt-tui/mcptt/internal/wire"

// callStatus is how far a call control machine has come.
type callStatus uint8

const (
	noCall callStatus = iota
	settingUp
	ringing
	inCall
)

// callControl is one of the machines that set up and end calls.
type callControl interface {
	status() callStatus
	call()
	leave()
	answer(accept bool)
	changeType(t CallType)
	receive(m Message)
}

// floorControl is a floor participant.
type floorControl interface {
	ready() bool // a press would be acted on
	waiting() bool
	permitted() bool
	press()
	take() // accept a grant that came from the queue
	release()
	askPosition()
	rerank() // the user's claim has changed while asking or talking
	receive(m *wire.Floor)
	voiceIn(from uint32) bool
	voiceOut()
	stop()
}

// alerter raises and cancels the user's emergency alert.
type alerter interface {
	alert(raise bool)
}

// CallOptions are the caller's choices for a private call.
type CallOptions struct {
	ManualAnswer   bool
	NoFloorControl bool // both may talk at once
}

// Client is one user's part in one call: the button, call control and a floor participant.
type Client struct {
	node
	user  User
	call  callControl
	floor floorControl
	alarm alerter
	heard *alertMachine // off-network group calls only

	options    CallOptions
	callType   CallType // of the call in progress, or of the one being set up
	originator bool
	declared   CallType // the user's own state, which alone gives emergency rank
	alerting   bool

	button    bool
	asking    bool // a press awaits its outcome
	submitted bool // and floor control has it
	talking   bool
	claim     claim // the rank under which the user asked or talks
}

// NewClient makes the client of one of config's users.
func NewClient(config *Config, user User, host Host) *Client {
	c := &Client{node: node{host: host, config: config}, user: user}
	if !config.OffNetwork {
		floor := newOnFloor(c)
		call := newSIPCall(c, floor)
		c.floor, c.call, c.alarm = floor, call, call
		return c
	}
	floor := newOffFloor(c)
	c.floor = floor
	switch config.Kind {
	case GroupCall:
		c.heard = newAlertMachine(c)
		c.call, c.alarm = newGroupCall(c, floor), c.heard
	case BroadcastCall:
		c.call = newBroadcastCall(c, floor)
	case PrivateCall:
		c.call = newPrivateCall(c, floor)
	}
	return c
}

// Press pushes the button. With no call in progress it starts one; a ringing call is answered.
func (c *Client) Press() {
	c.button = true
	switch {
	case c.talking:
	case c.asking:
		c.floor.take()
	default:
		c.asking, c.submitted = true, false
		if c.alerting {
			c.changeType(c.declared, Emergency)
		}
		c.call.answer(true)
	}
	c.settle()
}

// Release lets the button go.
func (c *Client) Release() {
	c.button = false
	if !c.config.KeepPlace || !c.floor.waiting() {
		c.Withdraw()
	}
}

// Withdraw gives up the floor or the request for it, even where letting go keeps a place in the queue.
func (c *Client) Withdraw() {
	c.button = false
	if c.talking || c.asking && c.submitted {
		c.floor.release()
	}
	c.talking = false
	c.conclude(Notice{Kind: Abandoned})
	c.settle()
}

// Call starts, joins or rejoins the call without asking for the floor.
func (c *Client) Call(options CallOptions) {
	if c.call.status() == noCall {
		c.options = options
		c.call.call()
	} else {
		c.call.answer(true)
	}
	c.settle()
}

// Rejoin looks for an off-network group call that is in progress and joins it, but never starts one. In a
// call it draws an announcement from anyone who knows of a later change. On-network it is for the server to Invite.
func (c *Client) Rejoin() {
	if group, ok := c.call.(*groupCall); ok {
		group.rejoin()
		c.settle()
	}
}

// Idle reports whether no call is up, ringing or being set up.
func (c *Client) Idle() bool { return c.call.status() == noCall }

// Answer accepts or rejects a ringing call.
func (c *Client) Answer(accept bool) {
	c.call.answer(accept)
	c.settle()
}

// Leave leaves a group call, or ends a private one.
func (c *Client) Leave() {
	c.call.leave()
	c.settle()
}

// SetType upgrades or downgrades the call, and the user's own state with it. An upgrade with no call in
// progress starts one. Whether the user may downgrade is for the host to check.
func (c *Client) SetType(t CallType) {
	if t != ImminentPeril || c.callType != Emergency {
		c.SetUrgency(t, t)
	}
}

// SetUrgency is SetType for a call that others have a stake in: own is the user's state, which gives rank at
// the floor, and call is the call's type, which is at least that. It signals only what has changed.
func (c *Client) SetUrgency(own, call CallType) {
	c.changeType(own, max(own, call))
	c.settle()
}

func (c *Client) changeType(own, call CallType) {
	if c.config.Kind == BroadcastCall || c.config.Kind == PrivateCall && call == ImminentPeril {
		return
	}
	if own == c.declared && call == c.callType && !c.Idle() {
		return
	}
	c.declared = own
	c.call.changeType(call)
	c.rerank()
}

// Alert raises or cancels the user's emergency alert. While it stands the user has emergency rank, and
// asking for the floor or holding it makes the call an emergency.
func (c *Client) Alert(raise bool) {
	if c.config.Kind != GroupCall || raise == c.alerting {
		return
	}
	c.alerting = raise
	c.alarm.alert(raise)
	if raise && (c.asking || c.talking) {
		c.changeType(c.declared, Emergency)
	}
	c.rerank()
	c.settle()
}

// Type is the call's type as this user knows it.
func (c *Client) Type() CallType { return c.callType }

// Priority is the floor priority that the user would ask for now.
func (c *Client) Priority() uint8 { return c.rank().priority }

// SetPriority changes the user's floor priority, also in mid-spurt.
func (c *Client) SetPriority(priority uint8) {
	c.user.Priority = priority
	c.rerank()
}

// FloorControlled is false during a private call in which both may talk at once.
func (c *Client) FloorControlled() bool { return !c.options.NoFloorControl }

// AskPosition asks for the user's place in the queue; the answer is a Queued notice.
func (c *Client) AskPosition() { c.floor.askPosition() }

// Receive handles a message from the network.
func (c *Client) Receive(m Message) {
	if floor, ok := m.(*wire.Floor); ok {
		c.heardPeer()
		c.floor.receive(floor)
	} else if c.heard == nil || !c.heard.receive(m) {
		c.call.receive(m)
	}
	c.settle()
}

// ReceiveVoice handles an RTP packet from a talker, and reports whether to play it.
func (c *Client) ReceiveVoice(from uint32) bool {
	c.heardPeer()
	play := c.floor.voiceIn(from) || c.options.NoFloorControl && c.call.status() == inCall
	if c.asking {
		c.settle()
	}
	return play
}

func (c *Client) heardPeer() {
	if private, ok := c.call.(*privateCall); ok {
		private.heardPeer()
	}
}

// SentVoice tells the client that its user's RTP is flowing.
func (c *Client) SentVoice() { c.floor.voiceOut() }

// Tick fires the timers that are due.
func (c *Client) Tick() {
	c.tick()
	c.settle()
}

// settle carries the user's wish as far as the machines now allow.
//
// Departure: the standard discards a press in states such as 'U: pending Release'. A radio that ignores
// its button is broken, so the press waits here until floor control can take it.
func (c *Client) settle() {
	if c.asking && c.call.status() == noCall {
		c.call.call()
	}
	if c.floor.permitted() && !c.talking {
		c.floor.release() // an off-network originator has the floor whether or not it wants it
	}
	if b, ok := c.call.(*broadcastCall); ok && c.originator && !c.talking {
		b.leave()
	}
	if !c.asking || c.submitted || c.call.status() != inCall {
		return
	}
	switch {
	case !c.mayTalk():
		c.conclude(Notice{Kind: Denied, Cause: listenOnly})
	case c.options.NoFloorControl:
		c.granted()
	case c.floor.ready():
		c.submitted, c.claim = true, c.rank()
		c.floor.press()
	}
}

func (c *Client) mayTalk() bool {
	return !c.user.ReceiveOnly && (c.config.Kind != BroadcastCall || c.originator)
}

func (c *Client) rank() claim {
	mine := claim{ssrc: c.user.SSRC, uri: c.user.URI, urgency: c.declared, authority: c.user.Authority, priority: c.user.Priority}
	if c.alerting {
		mine.urgency = Emergency
	}
	if mine.urgency == Emergency {
		mine.priority = max(mine.priority, emergencyPriority)
	}
	return mine
}

// rerank applies a change of rank to a request that is waiting, or to a spurt, at once.
func (c *Client) rerank() {
	if rank := c.rank(); rank != c.claim && (c.submitted || c.talking) {
		c.claim = rank
		c.floor.rerank()
	}
}

// conclude reports the outcome of the open press, if there is one.
func (c *Client) conclude(n Notice) {
	if c.asking {
		c.asking, c.submitted = false, false
		c.host.Notify(n)
	}
}

func (c *Client) granted() {
	if c.asking && c.mayTalk() {
		c.talking, c.claim = true, c.rank()
		c.conclude(Notice{Kind: Granted})
	}
}

// offered handles a grant from the queue: a held button takes it at once.
func (c *Client) offered() {
	if c.button {
		c.floor.take()
	} else {
		c.host.Notify(Notice{Kind: Offered})
	}
}

func (c *Client) revoked(cause Cause, by uint32) {
	if c.talking {
		c.talking = false
		c.host.Notify(Notice{Kind: Revoked, Cause: cause, Peer: by})
	}
}

func (c *Client) setType(t CallType) { c.retype(t, "") }

// retype notes the call's type. A user's own state does not outlast a call type below it.
func (c *Client) retype(t CallType, cause Cause) {
	if t == c.callType {
		return
	}
	c.callType = t
	if t < c.declared {
		c.declared = Normal
	}
	if c.call.status() == inCall {
		c.host.Notify(Notice{Kind: TypeChanged, Type: t, Cause: cause})
	}
	c.rerank()
}

func (c *Client) callUp(originator bool) {
	c.originator = originator
	n := Notice{Kind: CallUp, Type: c.callType}
	if originator {
		n.Peer = c.user.SSRC
	}
	c.host.Notify(n)
}

// closeMedia stops floor control. An open press stays open, for the next floor participant.
func (c *Client) closeMedia(cause Cause) {
	c.floor.stop()
	c.revoked(cause, 0)
	c.submitted = false
}

func (c *Client) callDown(cause Cause) {
	c.closeMedia(cause)
	// A press that crossed the end of an idle group call starts the next one.
	if cause != callEnded || c.config.Kind != GroupCall || !c.button {
		c.conclude(Notice{Kind: Failed, Cause: cause})
	}
	c.options, c.callType, c.originator, c.declared = CallOptions{}, Normal, false, Normal
	c.host.Notify(Notice{Kind: CallDown, Cause: cause})
}

func (c *Client) machine(name string, initial state) machine {
	return machine{host: c.host, name: name, state: initial}
}

// floorMessage starts a floor control message from this user.
func (c *Client) floorMessage(kind wire.FloorKind) *wire.Floor {
	return &wire.Floor{Kind: kind, SSRC: c.user.SSRC, Indicator: c.config.indicator(c.callType)}
}

func (c *Client) send(m Message) { c.host.Send(0, m) }

func (c *Client) newCallID() uint16 { return uint16(c.host.Random() * (1 << 16)) }

// offNetworkSDP describes the media of an off-network call.
func (c *Client) offNetworkSDP() string {
	return wire.Media{Address: c.config.Address, Port: VoicePort, Codec: c.config.Codec, Floor: !c.options.NoFloorControl}.Text()
}
