package checks

import (
	"context"
	"net"
	"net/http"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	apps "k8s.io/api/apps/v1"
	autoscaling "k8s.io/api/autoscaling/v2"
	core "k8s.io/api/core/v1"
	policy "k8s.io/api/policy/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"sigs.k8s.io/kustomize/api/krusty"
	"sigs.k8s.io/kustomize/kyaml/filesys"
)

// base is deploy/k8s, rendered.
type base struct {
	deployment *apps.Deployment
	service    *core.Service
	budget     *policy.PodDisruptionBudget
	autoscaler *autoscaling.HorizontalPodAutoscaler
	pod        core.PodSpec
	container  core.Container
}

// render fails on a field that is unknown, repeated or of the wrong type.
func render(t *testing.T) (b base) {
	t.Helper()
	rendered, err := krusty.MakeKustomizer(krusty.MakeDefaultOptions()).Run(filesys.MakeFsOnDisk(), root+"/deploy/k8s")
	check(t, err)
	scheme, groups := runtime.NewScheme(), runtime.NewSchemeBuilder(apps.AddToScheme, core.AddToScheme, policy.AddToScheme, autoscaling.AddToScheme)
	check(t, groups.AddToScheme(scheme))
	decoder := serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer()
	for _, document := range rendered.Resources() {
		object, err := runtime.Decode(decoder, []byte(document.MustYaml()))
		check(t, err)
		switch object := object.(type) {
		case *apps.Deployment:
			b.deployment = object
		case *core.Service:
			b.service = object
		case *policy.PodDisruptionBudget:
			b.budget = object
		case *autoscaling.HorizontalPodAutoscaler:
			b.autoscaler = object
		}
	}
	if b.deployment == nil || b.service == nil || b.budget == nil || b.autoscaler == nil {
		t.Fatalf("the base lacks an object: %+v", b)
	}
	b.pod = b.deployment.Spec.Template.Spec
	b.container = b.pod.Containers[0]
	return b
}

func (b base) flag(t *testing.T, name string) string {
	t.Helper()
	return captures(t, "--"+name+`=(\S+)`, strings.Join(b.container.Args, " "))[0]
}

func (b base) duration(t *testing.T, flag string) time.Duration {
	t.Helper()
	duration, err := time.ParseDuration(b.flag(t, flag))
	check(t, err)
	return duration
}

func (b base) variable(t *testing.T, name string) core.EnvVar {
	t.Helper()
	i := slices.IndexFunc(b.container.Env, func(v core.EnvVar) bool { return v.Name == name })
	if i < 0 {
		t.Fatalf("the container has no %s", name)
	}
	return b.container.Env[i]
}

func TestTheBinaryTakesThePodsSettingsAndAnswersItsProbes(t *testing.T) {
	c := render(t).container
	var names, env []string
	for _, variable := range c.Env {
		if variable.ValueFrom != nil {
			variable.Value = "from-the-secret"
		}
		names, env = append(names, variable.Name), append(env, variable.Name+"="+variable.Value)
	}
	wantKnownVariables(t, names)

	s := serve(t, env, c.Args...)
	for _, probe := range []*core.Probe{c.StartupProbe, c.ReadinessProbe, c.LivenessProbe} {
		if status, body := s.get(probe.HTTPGet.Path); status != http.StatusOK {
			t.Errorf("%s answers %d: %s", probe.HTTPGet.Path, status, body)
		}
	}
	check(t, s.process.Signal(syscall.SIGTERM))
	s.await(c.ReadinessProbe.HTTPGet.Path, http.StatusServiceUnavailable)
	if status, _ := s.get(c.LivenessProbe.HTTPGet.Path); status != http.StatusOK {
		t.Errorf("liveness answers %d while the replica drains", status)
	}
}

func TestThePodRefusesToStartWithAnEmptyKeysSecret(t *testing.T) {
	ctx, release := context.WithTimeout(t.Context(), time.Minute)
	defer release()
	command := exec.CommandContext(ctx, binary, append(render(t).container.Args, "--listen=127.0.0.1:0")...)
	command.Env = []string{"SCHEDD_API_KEYS=", "SCHEDD_DATABASE=" + t.TempDir() + "/jobs.db"}
	if said, err := command.CombinedOutput(); err == nil || !strings.Contains(string(said), "missing or empty") {
		t.Errorf("it ended with %v, and said: %s", err, said)
	}
}

func TestPortsLeadToTheListener(t *testing.T) {
	b := render(t)
	c, port := b.container, b.container.Ports[0]
	host, listens, err := net.SplitHostPort(b.flag(t, "listen"))
	check(t, err)
	if host != "" || listens != strconv.Itoa(int(port.ContainerPort)) {
		t.Errorf("the container has port %d, and listens on %s:%s", port.ContainerPort, host, listens)
	}
	for user, name := range map[string]string{
		"service": b.service.Spec.Ports[0].TargetPort.String(), "startup probe": c.StartupProbe.HTTPGet.Port.String(),
		"readiness probe": c.ReadinessProbe.HTTPGet.Port.String(), "liveness probe": c.LivenessProbe.HTTPGet.Port.String(),
	} {
		if name != port.Name {
			t.Errorf("the %s uses port %s, not %s", user, name, port.Name)
		}
	}
}

func TestEveryObjectSelectsThePods(t *testing.T) {
	b := render(t)
	for user, selector := range map[string]labels.Set{
		"deployment": b.deployment.Spec.Selector.MatchLabels, "service": b.service.Spec.Selector,
		"budget": b.budget.Spec.Selector.MatchLabels, "spread": b.pod.TopologySpreadConstraints[0].LabelSelector.MatchLabels,
	} {
		if len(selector) == 0 || !selector.AsSelector().Matches(labels.Set(b.deployment.Spec.Template.Labels)) {
			t.Errorf("the %s selects %v", user, selector)
		}
	}
	scaler := b.autoscaler.Spec
	if scaler.ScaleTargetRef.Name != b.deployment.Name || b.deployment.Spec.Replicas != nil {
		t.Error("the autoscaler alone must set the deployment's replicas")
	}
	if int(*scaler.MinReplicas) <= b.budget.Spec.MaxUnavailable.IntValue() {
		t.Error("the budget lets every replica go at once")
	}
}

func TestShutdownFitsTheGracePeriod(t *testing.T) {
	const lastAnswers = 5 * time.Second
	b := render(t)
	probe, drain := b.container.ReadinessProbe, b.duration(t, "drain-delay")
	if noticed := time.Duration(probe.PeriodSeconds*probe.FailureThreshold) * time.Second; drain <= noticed {
		t.Errorf("the replica drains for %s, and readiness takes %s to fail", drain, noticed)
	}
	grace := time.Duration(*b.pod.TerminationGracePeriodSeconds) * time.Second
	if needed := drain + b.duration(t, "shutdown-timeout") + lastAnswers; grace <= needed {
		t.Errorf("the grace period is %s, and shutdown may take %s", grace, needed)
	}
}

func TestResourcesMatchTheSettings(t *testing.T) {
	b := render(t)
	soft, err := resource.ParseQuantity(strings.TrimSuffix(b.variable(t, "GOMEMLIMIT").Value, "B"))
	check(t, err)
	resources := b.container.Resources
	if share := soft.AsApproximateFloat64() / resources.Limits.Memory().AsApproximateFloat64(); share < 0.8 || share > 0.95 {
		t.Errorf("GOMEMLIMIT is %.2f of the memory limit", share)
	}
	if workers, cores := b.flag(t, "workers"), resources.Requests.Cpu().String(); workers != cores {
		t.Errorf("%s workers request %s cores", workers, cores)
	}
}

func TestThePodIsRestrictedAndHoldsNoSecret(t *testing.T) {
	b := render(t)
	pod, container := b.pod.SecurityContext, b.container.SecurityContext
	imageUser := captures(t, `(?m)^USER (\d+)`, readFile(t, "deploy/Dockerfile"))[0]
	for rule, holds := range map[string]bool{
		"run as the image's user, who is not root": *pod.RunAsNonRoot && strconv.FormatInt(*pod.RunAsUser, 10) == imageUser,
		"use the runtime's seccomp profile":        pod.SeccompProfile.Type == core.SeccompProfileTypeRuntimeDefault,
		"gain no privileges":                       !*container.AllowPrivilegeEscalation,
		"drop all capabilities":                    slices.Contains(container.Capabilities.Drop, "ALL") && container.Capabilities.Add == nil,
		"have a read-only root":                    *container.ReadOnlyRootFilesystem,
	} {
		if !holds {
			t.Errorf("the pod must %s", rule)
		}
	}
	manual := readFile(t, "docs/operations.md")
	for _, name := range []string{"SCHEDD_DATABASE", "SCHEDD_API_KEYS"} {
		source := b.variable(t, name).ValueFrom
		if source == nil || source.SecretKeyRef == nil || !strings.Contains(manual, "--from-literal="+source.SecretKeyRef.Key+"=") {
			t.Errorf("%s must come from the Secret that the manual creates", name)
		}
	}
}
