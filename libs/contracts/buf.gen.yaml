version: v2
plugins:
  - local: protoc-gen-ts_proto
    out: src/generated
    strategy: all
    opt:
      - outputServices=grpc-js
      - outputJsonMethods=false
      - outputPartialMethods=false
      - exportCommonSymbols=false
      - importSuffix=.js
      - oneof=unions-value
      - enumsAsLiterals=true
      - unrecognizedEnum=false
      - useExactTypes=false
