export function calling(fn, options, calls) {
  return () => {
    let sum = 0;
    for (let call = 0; call < calls; call++) sum += fn(call, options);
    return sum;
  };
}
