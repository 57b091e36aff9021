/** What the operators mean, in SMT-LIB, for Z3. The tests hold each meaning against the `fold` that the compiler runs. */

import { floatBits } from "../../src/source/numbers.js";

const exponentBitsOf = { 32: 8, 16: 5, 8: 4 };

/** The types and operators of a machine whose ints and floats have this many bits. */
export function machine(width) {
  const exponentBits = exponentBitsOf[width];
  const fractionBits = width - 1 - exponentBits;
  const floatFormat = `${exponentBits} ${fractionBits + 1}`;
  const int = (number) => `(_ bv${BigInt.asUintN(width, BigInt(number))} ${width})`;
  const float = (number) => `((_ to_fp ${floatFormat}) RNE ((_ to_fp 8 24) (_ bv${floatBits(number) >>> 0} 32)))`;
  const least = -(2 ** (width - 1));
  const truth = (test) => `(ite ${test} ${int(1)} ${int(0)})`;

  const onInts = (value, more = {}) => ({ takes: "int", value, ...more });
  const onFloats = (value, more = {}) => ({ takes: "float", value, ...more });
  const plain = (name) => (a, b) => `(${name} ${a} ${b})`;
  const compare = (name) => (a, b) => truth(`(${name} ${a} ${b})`);
  const shift = (name) => (a, b) => `(${name} ${a} (bvand ${b} ${int(width - 1)}))`;
  const upperHalf = (extend) => (a, b) =>
    `((_ extract ${2 * width - 1} ${width}) (bvmul ((_ ${extend} ${width}) ${a}) ((_ ${extend} ${width}) ${b})))`;
  const field = (high, low, a) =>
    `((_ zero_extend ${width - (high - low + 1)}) ((_ extract ${high} ${low}) (fp.to_ieee_bv ${a})))`;
  const division = {
    faults: (_, b) => `(= ${b} ${int(0)})`,
    mayFault: (a, b) => `(and (= ${a} ${int(least)}) (= ${b} ${int(-1)}))`,
  };
  const naturalDivision = { ...division, requires: (a) => `(bvsge ${a} ${int(0)})` };

  /**
   * Besides its `value`, an operator can say where it `faults`, where it `mayFault` as the machine sees fit, and what it
   * `requires` of its operands to have a meaning at all.
   */
  const meanings = {
    add: onInts(plain("bvadd")),
    sub: onInts(plain("bvsub")),
    mul: onInts(plain("bvmul")),
    mulhi: onInts(upperHalf("sign_extend")),
    mulhiu: onInts(upperHalf("zero_extend")),
    div: onInts(plain("bvsdiv"), division),
    rem: onInts(plain("bvsrem"), division),
    divp: onInts(plain("bvsdiv"), naturalDivision),
    remp: onInts(plain("bvsrem"), naturalDivision),
    and: onInts(plain("bvand")),
    or: onInts(plain("bvor")),
    xor: onInts(plain("bvxor")),
    shl: onInts(shift("bvshl")),
    shr: onInts(shift("bvashr")),
    shru: onInts(shift("bvlshr")),
    eq: onInts(compare("=")),
    ne: onInts(compare("distinct")),
    lt: onInts(compare("bvslt")),
    ltu: onInts(compare("bvult")),
    fadd: onFloats(plain("fp.add RNE")),
    fsub: onFloats(plain("fp.sub RNE")),
    fmul: onFloats(plain("fp.mul RNE")),
    fdiv: onFloats(plain("fp.div RNE")),
    fneg: onFloats((a) => `(fp.neg ${a})`),
    feq: onFloats(compare("fp.eq")),
    flt: onFloats(compare("fp.lt")),
    fle: onFloats(compare("fp.leq")),
    itof: onInts((a) => `((_ to_fp ${floatFormat}) RNE ${a})`),
    ftoi: onFloats((a) => `((_ fp.to_sbv ${width}) RTZ ${a})`, {
      requires: (a) => `(and (fp.leq ${float(least)} ${a}) (fp.lt ${a} ${float(-least)}))`,
    }),

    log2: onInts((a) => {
      let place = int(-1);
      for (let bit = 0; bit < width; bit++)
        place = `(ite (= ((_ extract ${bit} ${bit}) ${a}) #b1) ${int(bit)} ${place})`;
      return place;
    }),
    exponent: onFloats((a) => `(bvsub ${field(width - 2, fractionBits, a)} ${int(2 ** (exponentBits - 1) - 1)})`),
    fraction: onFloats((a) => field(fractionBits - 1, 0, a)),
  };

  return {
    meanings,
    sorts: { int: `(_ BitVec ${width})`, float: `(_ FloatingPoint ${floatFormat})` },
    literal: (type, number) => (type === "float" ? float(number) : int(number)),
  };
}
