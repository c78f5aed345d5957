# For Waymeet's nodes.
apiVersion: v1
kind: Service
metadata:
  name: waymeet-broker
spec:
  selector: { app.kubernetes.io/name: waymeet-broker }
  ports:
    - { name: mqtt, port: 1883, targetPort: mqtt }
---
# For devices.
apiVersion: v1
kind: Service
metadata:
  name: waymeet-broker-public
spec:
  type: LoadBalancer
  selector: { app.kubernetes.io/name: waymeet-broker }
  ports:
    - { name: mqtts, port: 8883, targetPort: mqtts }
---
# The brokers find each other in this service's SRV records, before any of them is ready.
apiVersion: v1
kind: Service
metadata:
  name: waymeet-broker-peers
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: waymeet-broker }
  ports:
    - { name: cluster, port: 4370 }
