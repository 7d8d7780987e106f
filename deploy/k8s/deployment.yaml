apiVersion: apps/v1
kind: Deployment
metadata:
  name: schedd
spec:
  # The autoscaler sets the number of replicas.
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    spec:
      automountServiceAccountToken: false
      # Service links would add variables named SCHEDD_*, like the service's own.
      enableServiceLinks: false
      # The drain delay, the shutdown timeout, 5 s for the last answers, and some to spare.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: schedd
      containers:
        - name: schedd
          image: schedd
          args:
            - serve
            - --listen=:8080
            # An empty api-keys in the Secret must not open the service to everybody.
            - --require-keys
            - --workers=2
            - --max-body=32
            - --drain-delay=10s
            - --shutdown-timeout=20s
          env:
            - name: SCHEDD_DATABASE
              valueFrom:
                secretKeyRef: {name: schedd, key: database-url}
            - name: SCHEDD_API_KEYS
              valueFrom:
                secretKeyRef: {name: schedd, key: api-keys}
            # Nine tenths of the memory limit.
            - name: GOMEMLIMIT
              value: 1843MiB
          ports:
            - name: http
              containerPort: 8080
          resources:
            # A core for each worker. A CPU limit would throttle probes and leases with the solves.
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 30
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
