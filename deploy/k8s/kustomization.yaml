# A base: an overlay sets the namespace and the image. It expects a Secret named schedd
# with the keys database-url and api-keys; docs/operations.md shows how to make it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs:
      app.kubernetes.io/name: schedd
    includeSelectors: true
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - autoscaler.yaml
