apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: schedd
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: schedd
  minReplicas: 2
  # Each replica holds up to 9 connections, and PostgreSQL allows 100 by default.
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
  behavior:
    # A replica that leaves gives its long jobs back, and they start over.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
