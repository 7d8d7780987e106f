package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"

	"github.com/schedd/schedd/bench/internal/service"
)

// nginxMain wraps deploy/nginx.conf. It keeps nginx in one process, which SIGKILL
// ends whole, and keeps its files under its prefix.
const nginxMain = `daemon off;
master_process off;
pid nginx.pid;
error_log stderr;
events { worker_connections 1024; }
http {
access_log off;
client_body_temp_path body;
proxy_temp_path proxy;
fastcgi_temp_path fastcgi;
scgi_temp_path scgi;
uwsgi_temp_path uwsgi;
%s
}
`

var (
	// upstreamLines captures the parameters of the last of the replicas' lines.
	upstreamLines = regexp.MustCompile(`(?m)(?:^ *server \S+:\d+(.*;\n))+`)
	listenLine    = regexp.MustCompile(`(?m)^ *listen \d+;`)
)

// startNginx runs deploy/nginx.conf, with nothing changed but its addresses.
func startNginx(ctx context.Context, dir string, replicas []*service.Process) (*service.Process, error) {
	root, err := service.Root(ctx)
	if err != nil {
		return nil, err
	}
	site, err := os.ReadFile(filepath.Join(root, "deploy", "nginx.conf"))
	if err != nil {
		return nil, err
	}
	if !upstreamLines.Match(site) || !listenLine.Match(site) {
		return nil, errors.New("cannot find the addresses in deploy/nginx.conf")
	}
	address, err := service.FreeAddress()
	if err != nil {
		return nil, err
	}
	var upstreams []byte
	for _, replica := range replicas {
		upstreams = fmt.Appendf(upstreams, "server %s${1}", replica.Address)
	}
	site = upstreamLines.ReplaceAll(site, upstreams)
	site = listenLine.ReplaceAll(site, []byte("listen "+address+";"))
	config := filepath.Join(dir, "nginx.conf")
	if err := os.WriteFile(config, fmt.Appendf(nil, nginxMain, site), 0o600); err != nil {
		return nil, err
	}
	nginx, err := exec.LookPath("nginx")
	if err != nil {
		nginx = "/usr/sbin/nginx" // Debian's, which only root has on its PATH.
	}
	return service.Launch(ctx, dir, address, nginx, "-p", dir, "-c", config, "-e", "stderr")
}
