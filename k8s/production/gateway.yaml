apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  name: waymeet
spec:
  gatewayClassName: eg
  listeners:
    - name: http
      protocol: HTTP
      port: 80
      hostname: from-settings.invalid
    - name: https
      protocol: HTTPS
      port: 443
      hostname: from-settings.invalid
      tls:
        mode: Terminate
        certificateRefs:
          - name: waymeet-tls
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: waymeet-to-https
spec:
  parentRefs:
    - { name: waymeet, sectionName: http }
  rules:
    - filters:
        - type: RequestRedirect
          requestRedirect: { scheme: https, statusCode: 301 }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: waymeet
spec:
  parentRefs:
    - { name: waymeet, sectionName: https }
  rules:
    # These are for the broker and Prometheus, so they lead to the front page.
    - matches:
        - path: { type: PathPrefix, value: /broker }
        - path: { type: PathPrefix, value: /metrics }
      filters:
        - type: RequestRedirect
          requestRedirect:
            path: { type: ReplaceFullPath, replaceFullPath: / }
    # No time limit. The server's pings keep a quiet socket from counting as idle.
    - matches:
        - path: { type: Exact, value: /api/v1/ws }
      timeouts: { request: 0s }
      backendRefs:
        - { name: waymeet, port: 8080 }
    # Long enough for a GPX upload or an export on a phone.
    - matches:
        - path: { type: PathPrefix, value: / }
      timeouts: { request: 10m }
      backendRefs:
        - { name: waymeet, port: 8080 }
---
# The only resource that is particular to Envoy Gateway.
apiVersion: gateway.envoyproxy.io/v1alpha1
kind: BackendTrafficPolicy
metadata:
  name: waymeet
spec:
  targetRefs:
    - { group: gateway.networking.k8s.io, kind: HTTPRoute, name: waymeet }
  # Each socket counts against these, which are 1,024 unless set.
  circuitBreaker:
    maxConnections: 200000
    maxParallelRequests: 200000
    maxPendingRequests: 10000
  timeout:
    http:
      # Under Waymeet's 75 s, so that no request is sent on a connection that it is closing.
      connectionIdleTimeout: 60s
