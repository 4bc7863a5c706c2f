package view

// Finding is something that the sound check found out. Advice is empty when all is well.
type Finding struct {
	Topic  string `json:"topic"`
	Text   string `json:"text"`
	Advice string `json:"advice,omitempty"`
}

// SoundCheck is a sound check at one moment.
type SoundCheck struct {
	Findings []Finding
	Level    float64 // of the microphone, from 0 to 1; negative when there is none
	Playing  bool
	Settled  bool // the devices have had time to show their faults
}
