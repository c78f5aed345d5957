apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - scraping.yaml
  - rules.yaml
labels:
  # What your Prometheus selects monitors and rules by. This is its Helm release's name.
  - pairs: { release: kube-prometheus-stack }
configMapGenerator:
  - name: waymeet-dashboard
    files: [waymeet.json=dashboard.json]
    options:
      disableNameSuffixHash: true
      labels: { grafana_dashboard: "1" }
