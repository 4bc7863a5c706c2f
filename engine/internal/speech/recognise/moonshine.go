package recognise

import (
	"errors"
	"fmt"
	"slices"

	"ptt-tui/engine/internal/speech/onnx"
)

// The shape of Moonshine tiny's decoder.
const (
	layers    = 6
	heads     = 8
	headWidth = 36
)

var errShape = errors.New("the model's output is not of the shape that was expected")

// moonshine is the network that turns sound into the likelihoods of tokens.
type moonshine struct {
	runtime          *onnx.Runtime
	encoder, decoder *onnx.Model
}

// cacheNames gives the names of the decoder's memory of the text ("decoder") or of the sound ("encoder").
func cacheNames(prefix, side string) []string {
	var names []string
	for layer := range layers {
		stem := fmt.Sprintf("%s.%d.%s.", prefix, layer, side)
		names = append(names, stem+"key", stem+"value")
	}
	return names
}

var (
	textInputs   = cacheNames("past_key_values", "decoder")
	soundInputs  = cacheNames("past_key_values", "encoder")
	stepOutputs  = append([]string{"logits"}, cacheNames("present", "decoder")...)
	firstOutputs = slices.Concat(stepOutputs, cacheNames("present", "encoder"))
)

// decoding is the decoder's state for one piece of sound. It follows several readings at once, a token at a time.
type decoding struct {
	moonshine
	encoded     onnx.Tensor
	logits      onnx.Tensor
	text, sound []onnx.Tensor
	length      int // in tokens
}

func (m moonshine) begin(sound []float32) (*decoding, error) {
	input := onnx.NewTensor(m.runtime, sound, 1, len(sound))
	defer onnx.Free(input)
	encoded, err := m.encoder.Run(map[string]onnx.Tensor{"input_values": input}, "last_hidden_state")
	if err != nil {
		return nil, err
	}
	return &decoding{moonshine: m, encoded: encoded[0]}, nil
}

// step makes row i of the readings from the last step's row parents[i] and tokens[i]. It gives, row after row, the
// logits of the token to follow, which last until the next step.
func (d *decoding) step(parents []int, tokens []int64) ([]float32, error) {
	first := d.length == 0
	ids, cached := onnx.NewTensor(d.runtime, tokens, len(tokens), 1), onnx.NewTensor(d.runtime, []bool{!first}, 1)
	defer onnx.Free(ids, cached)
	inputs := map[string]onnx.Tensor{"input_ids": ids, "use_cache_branch": cached, "encoder_hidden_states": d.encoded}
	for i := range textInputs {
		past := d.rows(i, parents)
		defer onnx.Free(past)
		inputs[textInputs[i]], inputs[soundInputs[i]] = past, past
		if !first {
			inputs[soundInputs[i]] = d.sound[i] // its one row serves all
		}
	}
	names := stepOutputs
	if first {
		names = firstOutputs
	}
	outputs, err := d.decoder.Run(inputs, names...)
	if err != nil {
		return nil, err
	}
	onnx.Free(append(d.text, d.logits)...)
	d.logits, d.text = outputs[0], outputs[1:len(stepOutputs):len(stepOutputs)]
	if first {
		d.sound = outputs[len(stepOutputs):]
	}
	d.length++
	logits := onnx.Values[float32](d.logits)
	if len(logits) != len(tokens)*tokenCount {
		return nil, errShape
	}
	return logits, nil
}

// rows gathers the chosen rows of one tensor of the memory of the text.
func (d *decoding) rows(tensor int, parents []int) onnx.Tensor {
	gathered := onnx.NewTensor[float32](d.runtime, nil, len(parents), heads, d.length, headWidth)
	if d.length == 0 {
		return gathered
	}
	from, to := onnx.Values[float32](d.text[tensor]), onnx.Values[float32](gathered)
	size := len(to) / len(parents)
	for row, parent := range parents {
		copy(to[row*size:], from[parent*size:][:size])
	}
	return gathered
}

// rewind forgets the text.
func (d *decoding) rewind() {
	onnx.Free(slices.Concat(d.text, d.sound, []onnx.Tensor{d.logits})...)
	*d = decoding{moonshine: d.moonshine, encoded: d.encoded}
}

func (d *decoding) close() {
	d.rewind()
	onnx.Free(d.encoded)
}
