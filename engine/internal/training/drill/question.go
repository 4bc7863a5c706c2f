package drill

import "ptt-tui/engine/internal/vocab/setup"

// question is one that awaits its answer.
type question struct {
	*setup.Question
	answered func(choice int)
}

// noChoice is the answer of someone who gives none.
const noChoice = -1

// ask puts a step's question to everyone. The script goes on by the first person's answer.
func (d *Director) ask(i int, done func()) {
	if d.parts == nil {
		done()
		return
	}
	step := &d.script[i]
	d.parts[0].ask(step, func(choice int) {
		if choice == noChoice && d.branch(i, setup.IfSilent) || choice != step.Ask.Answer && d.branch(i, setup.IfWrong) {
			return
		}
		done()
	})
	for _, p := range d.parts[1:] {
		p.ask(step, func(int) {})
	}
}

func (p *Part) ask(step *setup.Step, answered func(choice int)) {
	if p.asking != nil {
		p.world.After(lookEvery, func() { p.ask(step, answered) })
		return
	}
	q := &question{step.Ask, answered}
	p.asking = q
	p.world.Prompt(p.you, q.Text)
	p.world.After(step.Within, func() {
		if p.asking == q {
			p.choose(noChoice)
		}
	})
}

// chose takes an answer by its number from 1.
func (p *Part) chose(number int) {
	if p.asking != nil && number >= 1 && number <= len(p.asking.Choices) {
		p.choose(number - 1)
	}
}

func (p *Part) choose(choice int) {
	q := p.asking
	p.asking = nil
	p.noteChoice(q.Question, choice)
	q.answered(choice)
}
