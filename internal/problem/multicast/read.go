package multicast

import "github.com/schedd/schedd/internal/input"

// ReadRequest converts a document that has the fields of Kind.RequestShape, and returns what was
// assumed of it. It refuses what a solve would refuse as it reads.
func ReadRequest(doc *input.Document) (r *Request, warnings []string, err error) {
	m, err := decode(doc, nil).model()
	if err != nil {
		return nil, nil, err
	}
	return &m.request, m.Warnings(), nil
}
