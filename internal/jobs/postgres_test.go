package jobs

import (
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestAConnectionThatTurnsReadOnlyIsDownAndDropped(t *testing.T) {
	r := idle(t, storetest.Postgres(t))
	r.Store.Writer.SetMaxOpenConns(1)
	r.exec(`SET default_transaction_read_only = on`)
	_, _, err := r.Backlog(t.Context())
	wantError(t, err, store.ErrUnavailable)
	r.submit(quick)
}

func TestSilentConnectionsAreGivenUp(t *testing.T) {
	t.Parallel()
	database := storetest.Postgres(t)
	link := newRelay(t, database)
	other, r := idle(t, database), start(t, link.url)
	r.wantResult(r.submit(quick), Succeeded, quick)
	link.Silence()
	other.wantResult(other.submit(quick), Succeeded, quick)
	link.Cut() // Or stopping would wait for the listener.
	link.Move(link.server)
}

const idleSetting = "idle_in_transaction_session_timeout"

func TestLargeBodiesCrossASlowLink(t *testing.T) {
	t.Parallel()
	link := newRelay(t, storetest.Postgres(t)+"&"+idleSetting+"=1s")
	link.Rate.Store(2 << 20)
	body := `"` + strings.Repeat("x", 3<<20) + `"`
	r := start(t, link.url)
	id := r.submit(body)
	if result, err := r.Result(t.Context(), r.until(id, in(Succeeded))); err != nil || string(result) != body {
		t.Errorf("the result has %d bytes of %d: %v", len(result), len(body), err)
	}
	if limit := r.number(`SELECT setting FROM pg_settings WHERE name = '` + idleSetting + `'`); limit != 1000 {
		t.Errorf("the idle limit is %d ms, not the URL's", limit)
	}
}
