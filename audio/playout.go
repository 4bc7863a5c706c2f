package audio

import "math"

// Spurt is one talk spurt on its way from a mouth into packets.
type Spurt struct {
	source Source
	coder  Coder
	scene  *sceneFilter
	length int // in samples, once the talker has stopped
	next   int
}

// NewSpurt starts to code source. The seed picks the scene's noise.
func NewSpurt(source Source, codec Codec, scene Scene, seed uint64) *Spurt {
	return &Spurt{source: source, coder: codec.New(), scene: newSceneFilter(scene, seed), length: math.MaxInt}
}

// End cuts the speech off after so many samples.
func (s *Spurt) End(length int) { s.length = length }

// Next encodes the next frame. The payload lasts until the next call.
func (s *Spurt) Next() []byte {
	var f Frame
	start := s.next * FrameSamples
	s.next++
	s.source.Read(f[:], start)
	if s.scene.Noisy {
		s.scene.apply(&f, s.source.Level())
	} else {
		s.scene.apply(&f, 0)
	}
	clear(f[max(0, min(s.length-start, FrameSamples)):])
	return s.coder.Encode(&f)
}

// Playout is a talk spurt at a listener. Each frame is decoded at the moment it is due, or concealed if
// it has not arrived by then.
type Playout struct {
	*Spurt
	Start int // when the first frame is due, on the listener's clock in samples
	Gain  float64

	arrived []bool
	frame   Frame
}

// Arrive notes that a frame, counted from 0, came in time.
func (p *Playout) Arrive(frame int) {
	for len(p.arrived) <= frame {
		p.arrived = append(p.arrived, false)
	}
	p.arrived[frame] = true
}

// Mix adds what is heard from sample at onwards, and reports whether there is more. Calls must move forward.
func (p *Playout) Mix(mix []float64, at int) (more bool) {
	for i := max(0, p.Start-at); i < len(mix); {
		frame, offset := (at+i-p.Start)/FrameSamples, (at+i-p.Start)%FrameSamples
		if frame*FrameSamples >= p.length {
			return false
		}
		for p.next <= frame {
			lost := p.next >= len(p.arrived) || !p.arrived[p.next]
			payload := p.Next()
			if lost {
				payload = nil
			}
			p.coder.Decode(&p.frame, payload)
		}
		for _, s := range p.frame[offset:min(FrameSamples, offset+len(mix)-i)] {
			mix[i] += p.Gain * float64(s)
			i++
		}
	}
	return true
}
