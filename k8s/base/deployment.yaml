apiVersion: apps/v1
kind: Deployment
metadata:
  name: waymeet
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: waymeet
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  minReadySeconds: 10
  template:
    metadata:
      labels:
        app.kubernetes.io/name: waymeet
    spec:
      automountServiceAccountToken: false
      # Kubernetes would name these variables WAYMEET_…, like the settings.
      enableServiceLinks: false
      # The pause before SIGTERM, WAYMEET_DRAIN_S, and 25 s for the rest of the shutdown.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: waymeet
      containers:
        - name: waymeet
          image: waymeet
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: waymeet
            - secretRef:
                name: waymeet
          # Named, so that a pod does not start without them. It would make a master key and lose it.
          env:
            - name: WAYMEET_MASTER_KEY
              valueFrom:
                secretKeyRef: { name: waymeet, key: WAYMEET_MASTER_KEY }
            - name: WAYMEET_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: waymeet, key: WAYMEET_DATABASE_URL }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          # Patient, because a Postgres failover fails this on every node at once, and they can still serve reads.
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 12
          lifecycle:
            # Lets the gateway learn that the pod is going before its clients reconnect.
            preStop:
              sleep: { seconds: 5 }
          # No CPU limit: throttling would stall every socket on the node.
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: caches, mountPath: /var/lib/waymeet }
            - { name: tmp, mountPath: /tmp }
            - { name: settings-file, mountPath: /etc/waymeet, readOnly: true }
      volumes:
        - name: caches
          emptyDir: { sizeLimit: 4Gi }
        - name: tmp
          emptyDir: { sizeLimit: 1Gi }
        - name: settings-file
          secret: { secretName: waymeet-file, optional: true }
