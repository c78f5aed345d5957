apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - stateful-set.yaml
  - services.yaml
  - network-policy.yaml
configMapGenerator:
  - name: waymeet-broker
    files: [emqx.conf, fallback-acl.conf]
