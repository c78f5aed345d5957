apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: waymeet-broker
spec:
  replicas: 3
  serviceName: waymeet-broker-peers
  podManagementPolicy: Parallel
  minReadySeconds: 30
  selector:
    matchLabels: { app.kubernetes.io/name: waymeet-broker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: waymeet-broker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { app.kubernetes.io/name: waymeet-broker }
      containers:
        - name: emqx
          # From 5.9 on, a cluster needs a licence.
          image: emqx/emqx:5.8.9
          ports:
            - { name: mqtt, containerPort: 1883 }
            - { name: mqtts, containerPort: 8883 }
          env:
            - name: POD
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: NAMESPACE
              valueFrom:
                fieldRef: { fieldPath: metadata.namespace }
            - name: EMQX_CLUSTER__DNS__NAME
              value: waymeet-broker-peers.$(NAMESPACE).svc.cluster.local
            - name: EMQX_NODE__NAME
              value: emqx@$(POD).$(EMQX_CLUSTER__DNS__NAME)
            - name: EMQX_NODE__COOKIE
              valueFrom:
                secretKeyRef: { name: waymeet-broker, key: cookie }
            - name: BEARER
              valueFrom:
                secretKeyRef: { name: waymeet-broker, key: bearer }
            - name: EMQX_AUTHENTICATION__1__HEADERS
              value: '{"content-type": "application/json", "authorization": "Bearer $(BEARER)"}'
            - name: EMQX_AUTHORIZATION__SOURCES__1__HEADERS
              value: $(EMQX_AUTHENTICATION__1__HEADERS)
          startupProbe:
            tcpSocket: { port: mqtt }
            periodSeconds: 5
            failureThreshold: 36
          livenessProbe:
            tcpSocket: { port: mqtt }
            periodSeconds: 20
          readinessProbe:
            tcpSocket: { port: mqtt }
            periodSeconds: 5
          resources:
            requests: { cpu: 250m, memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: config, mountPath: /opt/emqx/etc/emqx.conf, subPath: emqx.conf }
            - { name: config, mountPath: /opt/emqx/etc/fallback-acl.conf, subPath: fallback-acl.conf }
            - { name: tls, mountPath: /etc/broker-tls, readOnly: true }
            - { name: scratch, mountPath: /opt/emqx/data, subPath: data }
            - { name: scratch, mountPath: /opt/emqx/log, subPath: log }
            - { name: scratch, mountPath: /opt/emqx/plugins, subPath: plugins }
            - { name: scratch, mountPath: /tmp, subPath: tmp }
      volumes:
        - name: config
          configMap: { name: waymeet-broker }
        - name: tls
          secret: { secretName: waymeet-broker-tls }
        # Sessions are in memory, and accounts are Waymeet's, so there is nothing to keep.
        - name: scratch
          emptyDir: { sizeLimit: 1Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: waymeet-broker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: waymeet-broker }
