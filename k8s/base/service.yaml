apiVersion: v1
kind: Service
metadata:
  name: waymeet
spec:
  selector:
    app.kubernetes.io/name: waymeet
  ports:
    - name: http
      port: 8080
      targetPort: http
