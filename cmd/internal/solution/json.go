package solution

// Of a JSON result only "format" and "variables" are read, so a person may write just those.

import (
	"encoding/json"
	"errors"
	"strings"

	"cipc/cmd/internal/result"
	"cipc/internal/diag"
	"cipc/internal/num"
)

const jsonShape = `write {"variables": [{"name": "take", "index": ["tent", 2], "value": 1}]}`

// jsonReader walks a document that is known to be valid, so its decoder cannot fail on syntax.
type jsonReader struct {
	*reader
	*json.Decoder
	source *diag.Source
	tally  *num.Tally
}

func (r *reader) json(source *diag.Source) error {
	if text := []byte(source.Text); !json.Valid(text) {
		err := json.Unmarshal(text, new(struct{}))
		var at int32
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at = int32(max(0, syntax.Offset-1))
		}
		return diag.Errorf(diag.Span{Source: source, Start: at, End: at}, "this is not valid JSON: %v", err)
	}
	j := jsonReader{r, json.NewDecoder(strings.NewReader(source.Text)), source, new(num.Tally)}
	start := j.here()
	if token, _ := j.Token(); token != json.Delim('{') {
		return hinted(diag.Errorf(start, "a solution in JSON is an object"), jsonShape)
	}
	listed := false
	for j.More() {
		var err error
		switch key, _ := j.Token(); key {
		case "variables":
			listed, err = true, j.variables()
		case "format":
			span := j.skip()
			if format, _ := num.Parse(unquoted(span.Text())); !format.Equal(num.Int(result.JSONFormat)) {
				err = diag.Errorf(span, "this cipc reads results of format %d only", result.JSONFormat)
			}
		default:
			j.skip()
		}
		if err != nil {
			return err
		}
	}
	if !listed {
		return hinted(diag.Errorf(start, `there is no "variables" list`), jsonShape)
	}
	return nil
}

// here returns the first character of the next value.
func (j jsonReader) here() diag.Span {
	text := j.source.Text
	at := int32(len(text) - len(strings.TrimLeft(text[j.InputOffset():], " \t\r\n,:")))
	return diag.Span{Source: j.source, Start: at, End: at + 1}
}

// skip passes over the next value, and returns where it is.
func (j jsonReader) skip() diag.Span {
	span := j.here()
	_ = j.Decode(new(json.RawMessage))
	span.End = int32(j.InputOffset())
	return span
}

func (j jsonReader) variables() error {
	start := j.here()
	if token, _ := j.Token(); token != json.Delim('[') {
		return hinted(diag.Errorf(start, `"variables" must be a list`), jsonShape)
	}
	for j.More() {
		if err := j.variable(); err != nil {
			return err
		}
	}
	_, err := j.Token()
	return err
}

func (j jsonReader) variable() error {
	var entry struct {
		Name  string
		Index []json.RawMessage
		Value json.RawMessage
		Exact json.RawMessage
	}
	span := j.here()
	err := j.Decode(&entry)
	span.End = int32(j.InputOffset())
	if err != nil || entry.Name == "" || entry.Value == nil {
		return j.fault(hinted(diag.Errorf(span, "a variable needs a name, a value and, if it has indices, a list of them"), jsonShape))
	}

	ref := reference{name: entry.Name}
	for _, raw := range entry.Index {
		m := member{text: string(raw)}
		m.isText = raw[0] == '"' && json.Unmarshal(raw, &m.text) == nil
		ref.index = append(ref.index, m)
	}
	text := unquoted(string(entry.Value))
	if text == "null" {
		return nil // left open, as in a partial start
	}
	value, isTruth := truth(text)
	if !isTruth {
		if value, err = j.tally.Count(num.Parse(text)); err != nil {
			return j.fault(diag.Errorf(span, "cannot read the value of %s: %v", ref, err))
		}
	}
	// The fraction counts only while it rounds to the value, so an edit of the value wins.
	if exact, err := j.tally.Count(num.ParseExact(unquoted(string(entry.Exact)))); err == nil && roundsTo(exact, value) {
		value = exact
	}
	return j.assign(ref, value, span)
}

// roundsTo allows for a program that has passed the value through a float64.
func roundsTo(exact, value num.Rat) bool {
	return exact.Sub(value).Abs().Mul(num.Int(1e15)).Cmp(exact.Abs()) <= 0
}

// unquoted lets a number be written as a text, as some converters do.
func unquoted(number string) string { return strings.Trim(number, `"`) }
