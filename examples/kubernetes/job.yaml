# One run as a Kubernetes Job, whose pod is Spark's driver. Untried: see docs/running/cluster.md.
# Replace IMAGE, and CLAIM with a volume that many pods can write. Then: kubectl apply -f job.yaml
apiVersion: v1
kind: ServiceAccount
metadata:
  name: isst
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: isst
rules:
  - apiGroups: [""]
    resources: [pods, services, configmaps, persistentvolumeclaims]
    verbs: [create, get, list, watch, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: isst
subjects:
  - kind: ServiceAccount
    name: isst
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: isst
---
apiVersion: batch/v1
kind: Job
metadata:
  name: isst
spec:
  backoffLimit: 6 # With --resume, each new pod carries on from the last checkpoint.
  template:
    spec:
      serviceAccountName: isst
      restartPolicy: Never
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: CLAIM
      containers:
        - name: driver
          image: IMAGE
          resources:
            requests: { cpu: 1, memory: 3Gi }
          volumeMounts:
            - { name: data, mountPath: /data }
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
          command:
            - /opt/spark/bin/spark-submit
            - --master=k8s://https://kubernetes.default.svc
            - --driver-memory=2g
            - --conf=spark.driver.host=$(POD_IP)
            - --conf=spark.kubernetes.driver.pod.name=$(POD_NAME)
            - --conf=spark.kubernetes.namespace=$(NAMESPACE)
            - --conf=spark.kubernetes.container.image=IMAGE
            - --conf=spark.executor.instances=4
            - --conf=spark.executor.cores=4
            - --conf=spark.kubernetes.executor.volumes.persistentVolumeClaim.data.mount.path=/data
            - --conf=spark.kubernetes.executor.volumes.persistentVolumeClaim.data.options.claimName=CLAIM
            - /opt/isst/isst.jar
            - run
            - /opt/isst/conf/curie-weiss.conf
            - --set=run.walkers=256
            - --out=file:///data/runs/magnet
            - --resume
