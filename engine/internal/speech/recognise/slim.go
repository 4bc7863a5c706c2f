package recognise

import (
	"bytes"
	"errors"

	"google.golang.org/protobuf/encoding/protowire"
)

// Fields of the messages in onnx.proto.
const (
	modelGraph     = 7
	graphNode      = 1
	nodeInput      = 1
	nodeOutput     = 2
	nodeOperator   = 4
	nodeAttribute  = 5
	nodeDomain     = 7
	attributeGraph = 6
)

const embedding = "model.decoder.embed_tokens.weight"

// slim rewrites the decoder so that its last layer multiplies by 8-bit weights, as its others do. As published it
// first widens them to 32 bits, which takes most of the recogniser's memory and time.
func slim(model []byte) ([]byte, error) {
	return rewrite(model, modelGraph, slimGraph)
}

func slimGraph(graph []byte) ([]byte, error) { return rewrite(graph, graphNode, slimNode) }

func slimNode(node []byte) ([]byte, error) {
	var inputs []string
	output := ""
	err := eachField(node, func(number protowire.Number, _, contents []byte) error {
		switch number {
		case nodeInput:
			inputs = append(inputs, string(contents))
		case nodeOutput:
			output = string(contents)
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case output == embedding+"_transposed":
		return nil, nil
	case len(inputs) != 2 || inputs[1] != embedding+"_transposed":
		return rewrite(node, nodeAttribute, func(attribute []byte) ([]byte, error) { return rewrite(attribute, attributeGraph, slimGraph) })
	}
	var product []byte
	add := func(number protowire.Number, texts ...string) {
		for _, text := range texts {
			product = protowire.AppendString(protowire.AppendTag(product, number, protowire.BytesType), text)
		}
	}
	add(nodeInput, inputs[0], embedding+"_transposed_quantized", embedding+"_merged_0_scale", embedding+"_merged_0_zero_point")
	add(nodeOutput, output)
	add(nodeOperator, "DynamicQuantizeMatMul")
	add(nodeDomain, "com.microsoft")
	return product, nil
}

// rewrite passes one field of a message through a change, which drops it by giving nothing.
func rewrite(encoded []byte, field protowire.Number, change func([]byte) ([]byte, error)) ([]byte, error) {
	if !bytes.Contains(encoded, []byte(embedding)) {
		return encoded, nil
	}
	changed := make([]byte, 0, len(encoded))
	err := eachField(encoded, func(number protowire.Number, whole, contents []byte) error {
		if number != field {
			changed = append(changed, whole...)
			return nil
		}
		contents, err := change(contents)
		if contents != nil {
			changed = protowire.AppendBytes(protowire.AppendTag(changed, number, protowire.BytesType), contents)
		}
		return err
	})
	return changed, err
}

func eachField(encoded []byte, visit func(number protowire.Number, whole, contents []byte) error) error {
	for len(encoded) > 0 {
		number, kind, size := protowire.ConsumeField(encoded)
		if size < 0 {
			return errors.New("it is not a whole model")
		}
		var contents []byte
		if kind == protowire.BytesType {
			contents, _ = protowire.ConsumeBytes(encoded[protowire.SizeTag(number):])
		}
		if err := visit(number, encoded[:size], contents); err != nil {
			return err
		}
		encoded = encoded[size:]
	}
	return nil
}
