{{- /*
Where a peer's hosted pods run. Whoever may create a pod can mount every Secret and claim beside it,
so each host has a namespace of its own, and no right outside it. It cannot change what confines
those pods: the namespace's Pod Security level, and its network policies.
*/ -}}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- with $namespace := dig "soracloud" "hostsIn" "" .planes }}
{{- $host := dict "root" $ "peer" $peer "component" "soracloud" "namespace" $namespace }}
{{- if not $peer.soracloud.hosting.existingNamespace }}
---
apiVersion: v1
kind: Namespace
metadata:
  name: {{ $namespace | quote }}
  labels:
    {{- include "iroha.labels" $host | nindent 4 }}
    pod-security.kubernetes.io/enforce: restricted
  # The lease volumes would go with it.
  annotations: { helm.sh/resource-policy: keep }
{{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "iroha.metadata" (merge (dict "component" "isolation") $host) | nindent 2 }}
  # It must outlast the pods.
  annotations: { helm.sh/resource-policy: keep }
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
---
# The host makes this the owner of its pods, so they go when hosting or the release does.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "iroha.metadata" (merge (dict "component" "from-host") $host) | nindent 2 }}
spec:
  podSelector: {}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: {{ $.Release.Namespace | quote }} }
          podSelector:
            matchLabels: {{- include "iroha.selectorLabels" $host | nindent 14 }}
---
{{- $rules := list
  (dict "apiGroups" (list "") "resources" (list "pods") "verbs" (list "list" "create" "delete"))
  (dict "apiGroups" (list "") "resources" (list "pods/log") "verbs" (list "get"))
  (dict "apiGroups" (list "") "resources" (list "persistentvolumeclaims") "verbs" (list "list" "create" "update" "delete"))
  (dict "apiGroups" (list "") "resources" (list "namespaces") "verbs" (list "get") "resourceNames" (list $namespace))
  (dict "apiGroups" (list "networking.k8s.io") "resources" (list "networkpolicies") "verbs" (list "list")) }}
{{ include "iroha.account" (merge (dict "annotations" dict "rules" $rules) $host) }}
{{- end }}
{{- end }}
