// Package field has the few terms that actions, events and scenarios all use: roles, links, a radio's status
// and their limits.
package field

import (
	"strings"
	"time"
)

// Role is what a member is allowed to do. Each includes those before it.
type Role uint8

// The roles.
const (
	Responder Role = iota
	Supervisor
	Dispatcher
	SupervisingDispatcher
	Instructor
)

// RoleNames spells the roles, in order.
var RoleNames = []string{"responder", "supervisor", "dispatcher", "supervising-dispatcher", "instructor"}

func (r Role) String() string { return RoleNames[r] }

// Priority is the role's usual one. It makes each role override those below it, and stays under the 7 of an emergency.
func (r Role) Priority() int { return [...]int{1, 3, 5, 6, 6}[r] }

// Authority makes a dispatcher override everyone in the field, and a supervising one override a dispatcher,
// whatever priorities they have been given.
func (r Role) Authority() uint8 { return [...]uint8{0, 0, 1, 2, 2}[r] }

// Link is how a member reaches the others.
type Link string

// The links.
const (
	OnNetwork  Link = "on-network"
	Relay      Link = "relay"
	ProSe      Link = "prose"
	NoCoverage Link = "none"
)

// Networked reports whether a link reaches the server.
func (l Link) Networked() bool { return l == OnNetwork || l == Relay }

// LinkNames spells the links that a whole group can be on.
func LinkNames() []string { return []string{string(OnNetwork), string(Relay), string(ProSe)} }

// Limits, all far above real use.
const (
	MaxDuration   = 1000 * time.Hour
	MaxExtraDelay = 10 * time.Second
	MaxLoad       = 10 // of a cell, as a share of its capacity
)

// FormatDuration spells a duration as a person would write it, and as time.ParseDuration reads it.
func FormatDuration(d time.Duration) string {
	text := strings.Replace(d.String(), "µs", "us", 1)
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}
