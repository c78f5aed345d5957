apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: waymeet
resources:
  - ../base
  - namespace.yaml
  - gateway.yaml
  - certificates.yaml
  - postgres.yaml
  - backups.yaml
  - network-policy.yaml
  - broker
  - monitoring
images:
  - name: waymeet
    newName: registry.example.org/waymeet
    newTag: 0.1.0
configMapGenerator:
  - name: waymeet
    behavior: merge
    envs: [settings.env]
patches:
  - path: connections.yaml
# The two host names are written once, in settings.env.
replacements:
  - source:
      kind: ConfigMap
      name: waymeet
      fieldPath: data.WAYMEET_PUBLIC_URL
      options: { delimiter: //, index: 1 }
    targets:
      - select: { kind: Gateway }
        fieldPaths: [spec.listeners.*.hostname]
      - select: { kind: Certificate, name: waymeet }
        fieldPaths: [spec.dnsNames.0]
  - source:
      kind: ConfigMap
      name: waymeet
      fieldPath: data.WAYMEET_MQTT_PUBLIC_URL
      options: { delimiter: //, index: 1 }
    targets:
      - select: { kind: Certificate, name: waymeet-broker }
        fieldPaths: [spec.dnsNames.0]
