apiVersion: v1
kind: Service
metadata:
  name: schedd
spec:
  ports:
    - name: http
      port: 80
      targetPort: http
