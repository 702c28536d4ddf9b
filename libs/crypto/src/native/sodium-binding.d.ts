/** The addon under sodium-native's wrappers. It takes each array as a buffer, offset and length. */
declare module 'sodium-native/binding.js' {
  const binding: {
    readonly crypto_generichash: (
      output: ArrayBuffer,
      outputOffset: number,
      outputLength: number,
      input: ArrayBuffer,
      inputOffset: number,
      inputLength: number,
      key: ArrayBuffer,
      keyOffset: number,
      keyLength: number,
    ) => number;
  };
  export default binding;
}
