package recognise

import (
	"bytes"
	"encoding/base64"
	"errors"
	"strings"
)

const (
	tokenCount = 32768
	startToken = 1
	endToken   = 2
	// vocabularyStart is "<unk>\n<s>\n</s>\n" in base64, with which the list of tokens starts in the model's script.
	vocabularyStart = "PHVuaz4KPHM+Cjwvcz4K"
)

// readTokens gives each token's text. It is empty for those that English speech has no use for.
func readTokens(script []byte) ([]string, error) {
	start := bytes.Index(script, []byte(vocabularyStart))
	if start < 0 {
		return nil, errors.New("it holds no vocabulary")
	}
	encoded, _, _ := bytes.Cut(script[start:], []byte(`"`))
	list, err := base64.StdEncoding.AppendDecode(nil, encoded)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(string(list), "\n")
	const fewest = 32000
	if len(lines) < fewest || len(lines) > tokenCount+1 {
		return nil, errors.New("its vocabulary is not the model's")
	}
	tokens := make([]string, tokenCount)
	for i, line := range lines[:fewest] {
		if text := strings.ReplaceAll(line, "▁", " "); !strings.ContainsFunc(text, foreign) {
			tokens[i] = text
		}
	}
	return tokens, nil
}

func foreign(r rune) bool {
	return !isAlphanumeric(r) && !strings.ContainsRune(" .,?!'-%/:é", r)
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}
