// Package page serves the console: static files that use the public API alone.
//
// In this directory, "npm ci && npm run check" checks the modules' types against the
// contract, "npm run vendor" refreshes the copy of D3, and "go test -screenshots DIR"
// saves a picture of each view. "go test -run '^$' -bench ." measures the cost of a frame.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/schedd/schedd/examples"
)

//go:embed index.html assets
var files embed.FS

// policy lets the page load its own files and call its own service, and nothing else.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types picture"

// mediaTypes does not depend on the host's table, which may lack a type or have
// one under which browsers refuse to run a module.
var mediaTypes = map[string]string{
	".css":  "text/css; charset=utf-8",
	".csv":  "text/csv; charset=utf-8",
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".json": "application/json",
	".svg":  "image/svg+xml",
	".txt":  "text/plain; charset=utf-8",
}

// Handler serves the page at /, its files under /assets/, and the sample
// requests under /assets/examples/.
func Handler() http.Handler { return http.HandlerFunc(serve) }

func serve(w http.ResponseWriter, r *http.Request) {
	source, name := locate(r.URL.Path)
	content, err := fs.ReadFile(source, name)
	mediaType := mediaTypes[path.Ext(name)]
	if err != nil || mediaType == "" {
		http.NotFound(w, r)
		return
	}
	header := w.Header()
	header.Set("Content-Type", mediaType)
	header.Set("Content-Security-Policy", policy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	// Browsers ask again each time, so they never mix the modules of two releases.
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%x"`, sha256.Sum256(content)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}

func locate(route string) (fs.FS, string) {
	if route == "/" {
		return files, "index.html"
	}
	if name, found := strings.CutPrefix(route, "/assets/examples/"); found {
		return examples.Files, name
	}
	return files, strings.TrimPrefix(route, "/")
}
