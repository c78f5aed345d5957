apiVersion: v1
kind: Namespace
metadata:
  name: waymeet
  labels:
    pod-security.kubernetes.io/enforce: restricted
