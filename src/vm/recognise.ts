/** Tells the VM's assembly from that of MIPS, as both are in `.s` files. */

/** The first line of what civicc writes, by which even a module with nothing in it is known. */
export const VM_HEADING = "; assembly for the CiviC VM";

const telltale =
  /^[ \t]*(?:\.(?:export|import)(?:fun|var)\b|\.(?:const|global)[ \t]+(?:int|float|bool)[ \t]*(?:$|[[;]|(?<=[ \t])\S)|(?:isr[gl]|[ifb]return|[ifb]loadc_\w+)[ \t]*(?:;|$))/m;

export function isVmAssembly(text: string): boolean {
  return text.startsWith(VM_HEADING) || telltale.test(text);
}

/** For text that may be CiviC too, and so may have assembly in a comment. */
export function isSurelyVmAssembly(text: string): boolean {
  return isVmAssembly(text) && !/^[^;\n]*(?:\/\*|\*\/|[{}])/m.test(text);
}
