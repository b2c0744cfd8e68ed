package lang

// The grammar sees an outline of the tokens, without the spelling of names, numbers and
// operators. A large model is written by a program and repeats a few outlines many times,
// so each is parsed once, and its tree serves every statement or piece that shares it.

import (
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

type outline struct {
	key    []byte  // for each token its type, its text and a line end
	places []int32 // the index of each token in the statement, and then that of the end
}

func (o *outline) add(place int, kind lexer.TokenType, text string) {
	o.key = append(append(append(o.key, 'A'+byte(kind)), text...), '\n')
	o.places = append(o.places, int32(place))
}

// spare returns an empty outline in the room that o has not used.
func (o *outline) spare() outline { return outline{o.key[len(o.key):], o.places[len(o.places):]} }

// outlineLexer reads the key of an outline back. The offset of each token is its number.
type outlineLexer struct {
	rest  string
	count int
}

func (l *outlineLexer) Next() (lexer.Token, error) {
	token := lexer.EOFToken(lexer.Position{Offset: l.count})
	if line, rest, ok := strings.Cut(l.rest, "\n"); ok {
		token.Type, token.Value = lexer.TokenType(line[0]-'A'), line[1:]
		l.rest = rest
		l.count++
	}
	return token, nil
}

// index returns the index in the statement of a token of the tree that was parsed last.
func (p *parser) index(t *lexer.Token) int { return int(p.places[t.Pos.Offset]) }

// memo holds the trees of the outlines seen so far.
type memo[G statement | expression] struct {
	grammar *participle.Parser[G]
	trees   map[string]*G
	tokens  int // in all of them; it starts again after maxFed
}

// parse applies the grammar to the tokens of f. It returns nil after an error.
func (m *memo[G]) parse(f feed) *G {
	o, ok := f.outline()
	if !ok {
		return nil
	}
	f.p.places = o.places
	if tree, ok := m.trees[string(o.key)]; ok {
		return tree
	}
	key := string(o.key)
	tokens, _ := lexer.Upgrade(&outlineLexer{rest: key}) // only a lexer's own error is passed on
	tree, err := m.grammar.ParseFromLexer(tokens)
	if err != nil {
		f.p.unexpected(f.p.index(tokens.Peek()))
		return nil
	}
	if m.tokens += len(o.places); m.trees == nil || m.tokens > maxFed {
		m.trees, m.tokens = map[string]*G{}, len(o.places)
	}
	m.trees[key] = tree
	return tree
}
