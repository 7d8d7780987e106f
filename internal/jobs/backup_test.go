package jobs

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestABackupOfALiveDatabaseRestoresEveryJob(t *testing.T) {
	database, copied := storetest.SQLite(t), filepath.Join(t.TempDir(), "copy's #1?.db")
	r := start(t, database)
	done := r.submit(quick)
	r.until(done, in(Succeeded))
	if err := store.Backup(t.Context(), database, copied, false); err != nil {
		t.Fatal(err)
	}
	wantError(t, store.Backup(t.Context(), database, copied, false), fs.ErrExist)

	r.stop() // Its connections stay open, so the next job is in the write-ahead log alone.
	queued := r.submit(`"later"`)
	if err := os.Chmod(copied, 0o644); err != nil { //nolint:gosec // The new copy must not inherit this.
		t.Fatal(err)
	}
	if err := store.Backup(t.Context(), database, copied, true); err != nil {
		t.Fatal(err)
	}
	info, err := os.Stat(copied)
	if err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the copy is not private: %v, %v", info, err)
	}
	if files, _ := os.ReadDir(filepath.Dir(copied)); len(files) != 1 {
		t.Errorf("the backup left %v", files)
	}

	restored := start(t, copied)
	restored.wantResult(done, Succeeded, quick)
	restored.wantResult(queued, Succeeded, `"later"`)
	if err := store.Backup(t.Context(), database, copied, true); err == nil {
		t.Error("a backup replaced a database that is in use")
	}
}
