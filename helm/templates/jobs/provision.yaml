{{- /*
Makes the keys, credentials and genesis that are missing, and never changes one that exists. Helm
does not own those Secrets, so they outlive upgrades, rollbacks and an uninstall, as the volumes do.
*/ -}}
{{- $it := dict "root" . "component" "provision" "usesApi" true }}
{{- $name := include "iroha.name" $it }}
{{- $peers := include "iroha.peers" . | fromJsonArray }}
{{- $network := printf "%s-network" (include "iroha.fullname" .) }}
{{- $admin := include "iroha.adminSecret" . }}
{{- $secrets := compact (list $network $admin (include "iroha.genesisSecret" .)) }}
{{- $governance := "" }}
{{- range $peers }}
  {{- $secrets = concat $secrets (list .keySecret .credentialsSecret) }}
  {{- range .planes }}{{ $secrets = append $secrets .keySecret }}{{ end }}
  {{- if .planes.da }}{{ $governance = include "iroha.governanceSecret" $it }}{{ end }}
{{- end }}
{{- with $governance }}{{ $secrets = append $secrets . }}{{ end }}
{{- $hook := "pre-install,pre-upgrade,pre-rollback" }}
{{- $support := dict "helm.sh/hook" $hook "helm.sh/hook-weight" "-1" "helm.sh/hook-delete-policy" "before-hook-creation,hook-succeeded" }}
{{- $rules := list
  (dict "apiGroups" (list "") "resources" (list "secrets") "verbs" (list "create"))
  (dict "apiGroups" (list "") "resources" (list "secrets") "verbs" (list "get") "resourceNames" (uniq $secrets))
  (dict "apiGroups" (list "") "resources" (list "secrets") "verbs" (list "update") "resourceNames" (list $network)) }}
{{ include "iroha.account" (merge (dict "annotations" $support "rules" $rules) $it) }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "iroha.metadata" $it | nindent 2 }}
  annotations: {{ toJson $support }}
data:
  {{- $genesis := dict "name" (include "iroha.genesisSecret" .) "generate" (not .Values.genesis.existingSecret) }}
  {{- with .Values.genesis }}
    {{- if .manifest }}
      {{- /* As JSON text, whatever is not UTF-8 would be replaced without a word. */}}
      {{- $_ := set $genesis "manifest_base64" (b64enc .manifest) }}
    {{- else if .adminPublicKey }}
      {{- $_ := set $genesis "admin" (dict "public_key" .adminPublicKey) }}
    {{- else if $admin }}
      {{- $_ := set $genesis "admin" (dict "name" $admin "torii_url" (include "iroha.toriiUrl" (dict "root" $ "peer" (first $peers)))) }}
    {{- end }}
    {{- if .asset.alias }}
      {{- $_ := set $genesis "asset" .asset }}
    {{- end }}
  {{- end }}
  {{- $plan := dict "version" 1 "chain" (include "iroha.chain" .) "network" $network "genesis" $genesis "peers" (include "iroha.plannedPeers" . | fromJsonArray) "trusted_peers" .Values.network.trustedPeers "allowed_observers" .Values.network.allowedObservers }}
  {{- with $governance }}
    {{- $_ := set $plan "da_governance" (dict "name" . "generate" (not $.Values.daGovernance.existingSecret)) }}
  {{- end }}
  plan.json: | {{- toPrettyJson $plan | nindent 4 }}
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "iroha.metadata" $it | nindent 2 }}
  annotations:
    helm.sh/hook: {{ $hook }}
    # It stays, since its log lists the public keys.
    helm.sh/hook-delete-policy: before-hook-creation
    helm.sh/hook-output-log-policy: hook-failed
spec:
  backoffLimit: 2
  template:
    metadata:
      labels: {{- include "iroha.selectorLabels" $it | nindent 8 }}
    spec:
      {{- include "iroha.podBasics" $it | nindent 6 }}
      serviceAccountName: {{ $name }}
      restartPolicy: Never
      containers:
        - {{- include "iroha.containerBasics" $it | nindent 10 }}
          command: [iroha-deploy, provision, --plan, /etc/iroha/plan/plan.json]
          args: [--namespace, {{ .Release.Namespace | quote }}]
          resources: {{- toYaml .Values.jobs.resources | nindent 12 }}
          volumeMounts:
            - { name: plan, mountPath: /etc/iroha/plan, readOnly: true }
      volumes:
        - name: plan
          configMap: { name: {{ $name }} }
