// Package api embeds openapi.yaml, the one statement of the service's contract.
package api

import (
	_ "embed" // for go:embed
	"fmt"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
)

// YAML is the text of openapi.yaml.
//
//go:embed openapi.yaml
var YAML []byte

// Spec returns the parsed contract, which callers must not change. It panics if
// the embedded file does not parse, which a test rules out.
var Spec = sync.OnceValue(func() *openapi3.T {
	spec, err := openapi3.NewLoader().LoadFromData(YAML)
	if err != nil {
		panic(fmt.Errorf("load openapi.yaml: %w", err))
	}
	return spec
})

// Schema returns a schema of the contract's components, and panics if there is
// none of that name.
func Schema(name string) *openapi3.Schema {
	ref := Spec().Components.Schemas[name]
	if ref == nil {
		panic("openapi.yaml has no schema " + name)
	}
	return ref.Value
}
