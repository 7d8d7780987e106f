package checks

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"
)

func TestTheImageSetsKnownVariablesAndExposesItsPort(t *testing.T) {
	dockerfile := readFile(t, "deploy/Dockerfile")
	wantKnownVariables(t, captures(t, `(\w+)=`, dockerfile))
	if listens, exposed := imagePort(t), captures(t, `EXPOSE (\d+)`, dockerfile)[0]; listens != exposed {
		t.Errorf("the image listens on %s and exposes %s", listens, exposed)
	}
}

func imagePort(t *testing.T) string {
	t.Helper()
	return captures(t, `SCHEDD_LISTEN=:(\d+)`, readFile(t, "deploy/Dockerfile"))[0]
}

func TestComposeStartsTheReplicasThatNginxNames(t *testing.T) {
	project, err := loader.LoadWithContext(t.Context(), types.ConfigDetails{
		WorkingDir: root + "/deploy", ConfigFiles: []types.ConfigFile{{Filename: root + "/deploy/compose.yaml"}},
		Environment: types.Mapping{"POSTGRES_PASSWORD": "password", "SCHEDD_API_KEYS": "first,second"},
	})
	check(t, err)

	var replicas []string
	for name, service := range project.Services {
		if service.Build == nil {
			continue
		}
		replicas = append(replicas, name+":"+imagePort(t))
		wantKnownVariables(t, slices.Collect(maps.Keys(service.Environment)))
		serve(t, service.Environment.ToMapping().Values(), service.Command...)
	}
	slices.Sort(replicas)
	site := readFile(t, "deploy/nginx.conf")
	if upstreams := captures(t, `(?m)^ *server (\S+:\d+)`, site); !slices.Equal(upstreams, replicas) {
		t.Errorf("nginx names %v, and compose starts %v", upstreams, replicas)
	}
	if published := project.Services["nginx"].Ports[0].Target; !strings.Contains(site, fmt.Sprintf("listen %d;", published)) {
		t.Errorf("compose publishes port %d, on which nginx does not listen", published)
	}
}

func TestNginxAdmitsTheLargestBody(t *testing.T) {
	proxy := captures(t, `client_max_body_size (\d+)m;`, readFile(t, "deploy/nginx.conf"))[0]
	if service := captures(t, `--max-body=(\d+)`, serveHelp(t))[0]; proxy != service {
		t.Errorf("nginx admits %s MiB, and the service %s", proxy, service)
	}
}
