apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: waymeet
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: waymeet
  minReplicas: 3
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
  behavior:
    # Open sockets stay where they are, so a new node takes minutes to lower the others' load.
    scaleUp:
      stabilizationWindowSeconds: 60
      policies:
        - { type: Pods, value: 2, periodSeconds: 120 }
    # Each node that goes makes its clients reconnect.
    scaleDown:
      stabilizationWindowSeconds: 900
      policies:
        - { type: Pods, value: 1, periodSeconds: 300 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: waymeet
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: waymeet
