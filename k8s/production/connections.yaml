# Connects the base's nodes to this overlay's Postgres and broker. $(NAME) needs NAME earlier in the list.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: waymeet
spec:
  template:
    spec:
      containers:
        - name: waymeet
          env:
            - name: DATABASE_URI
              valueFrom:
                secretKeyRef: { name: waymeet-db-app, key: uri }
            - name: WAYMEET_DATABASE_URL
              value: $(DATABASE_URI)?sslmode=verify-full&sslrootcert=/etc/postgres/ca.crt
              valueFrom: null
            - name: BROKER_PASSWORD
              valueFrom:
                secretKeyRef: { name: waymeet-broker, key: server-password }
            - name: WAYMEET_MQTT_URL
              value: mqtt://waymeet:$(BROKER_PASSWORD)@waymeet-broker:1883
            - name: WAYMEET_BROKER_SECRET
              valueFrom:
                secretKeyRef: { name: waymeet-broker, key: bearer }
            # Required here: without it, mail would be written to a volume that goes with the pod.
            - name: WAYMEET_SMTP_URL
              valueFrom:
                secretKeyRef: { name: waymeet, key: WAYMEET_SMTP_URL }
          volumeMounts:
            - { name: postgres-ca, mountPath: /etc/postgres, readOnly: true }
      volumes:
        - name: postgres-ca
          secret:
            secretName: waymeet-db-ca
            # The secret also holds the authority's private key.
            items:
              - { key: ca.crt, path: ca.crt }
