# yaml-language-server: $schema=../../ambic.schema.json
# Faults that Linux's scripts/coccinelle describes, as rules. An id is the path of the script to compare with.
rules:
  - id: api/err_cast
    message: ERR_CAST($P) says this
    pattern: ERR_PTR(PTR_ERR($P))
    fix: ERR_CAST($P)
    examples: { match: ["void *f(void) { return ERR_PTR(PTR_ERR(p)); }"] }

  - id: api/kstrdup
    message: kstrdup does this
    any: ["$P = kmalloc(strlen($S) + 1, $_)", "$P = kzalloc(strlen($S) + 1, $_)"]
    equivalent: true
    reaches: strcpy($P, $S)
    examples: { match: ["void f(void) { p = kmalloc(strlen(s) + 1, GFP_KERNEL); strcpy(p, s); }"] }

  - id: api/memdup
    message: kmemdup does this
    any:
      - $P = kmalloc($N, $_); if (!$P) $_ memcpy($P, $_, $N);
      - $P = kzalloc($N, $_); if (!$P) $_ memcpy($P, $_, $N);
    equivalent: true
    examples: { match: ["void f(void) { p = kmalloc(n, GFP_KERNEL); if (!p) return; memcpy(p, q, n); }"] }

  - id: api/memdup_user
    message: memdup_user does this
    any:
      - $P = kmalloc($N, $G); if (!$P) $_ if (copy_from_user($P, $_, $N)) $_
      - $P = kzalloc($N, $G); if (!$P) $_ if (copy_from_user($P, $_, $N)) $_
    where: { G: "Identifier[name=/^GFP_(KERNEL|USER)$/]" }
    equivalent: true

  - id: api/resource_size
    message: resource_size($R) says this
    any: [$R->end - $R->start + 1, $R->end - $R->start]
    types: { R: struct resource * }

  - id: api/vma_pages
    message: vma_pages($V) says this
    pattern: ($V->vm_end - $V->vm_start) >> PAGE_SHIFT
    fix: vma_pages($V)
    notInside: FunctionDefinition[name=vma_pages]

  - id: api/alloc/alloc_cast
    message: what $F gives needs no cast
    pattern: ($T *) $F($$$A)
    where: { F: "Identifier[name=/^(k[mzc]alloc(_node)?|kmem_cache_z?alloc(_node)?|v[mz]alloc(_node)?|kvmalloc)$/]" }
    examples: { match: ["void f(void) { p = (struct s *)kmalloc(4, 0); }"] }

  - id: api/alloc/zalloc-simple
    message: allocate $P zeroed
    any:
      - $P = kmalloc($N, $_); if (!$P) $_ memset($P, 0, $N);
      - $P = vmalloc($N); if (!$P) $_ memset($P, 0, $N);
    equivalent: true

  - id: free/ifnullfree
    message: $F does nothing with a null pointer
    pattern: if ($P != NULL) $F($P);
    where:
      F: "Identifier[name=/^(kv?free(_sensitive)?|vfree|debugfs_remove(_recursive)?|(kmem_cache|mempool|dma_pool)_destroy)$/]"
    equivalent: true
    fix: $F($P);
    examples: { match: ["void f(void *p) { if (p) vfree(p); }"] }

  - id: free/ifnulldev_put
    message: $F does nothing with a null pointer
    pattern: if ($P != NULL) $F($P, $$$);
    where: { F: "Identifier[name=/^(net)?dev_(put|hold)$/]" }
    equivalent: true

  - id: free/kfreeaddr
    message: the address of a member is freed
    any: [kfree(&$_->$_), kfree_sensitive(&$_->$_)]

  - id: locks/flags
    message: $G is overwritten while it holds the state of the outer lock
    pattern: spin_lock_irqsave($A, $G)
    reaches: spin_lock_irqsave($B, $G)
    without: ["spin_unlock_irqrestore($_, $G)", "local_irq_restore($G)", "spin_unlock($A)"]
    examples: { match: ["void f(void) { spin_lock_irqsave(&a, flags); spin_lock_irqsave(&b, flags); }"] }

  - id: locks/call_kern
    message: GFP_KERNEL may sleep while $L is held
    any: [spin_lock_irq($L), "spin_lock_irqsave($L, $_)", spin_lock($L)]
    reaches: $_($$$, GFP_KERNEL, $$$)
    without: [spin_unlock_irq($_), "spin_unlock_irqrestore($_, $_)", spin_unlock($_)]

  - id: misc/array_size
    message: ARRAY_SIZE($A) says this
    any: [sizeof($A) / sizeof(*$A), "sizeof($A) / sizeof($A[$_])"]
    notInside: DefineDirective[name=ARRAY_SIZE]

  - id: misc/boolconv
    message: the comparison is a bool already
    pattern: "$C ? true : false"
    where: { C: "BinaryExpression[operator=/^([<>=!]=|[<>]|&&|[|][|])$/]" }

  - id: misc/cond_no_effect
    message: both branches are the same
    pattern: if ($C) $S else $S

  - id: misc/excluded_middle
    message: $A is known to be true there
    pattern: "!$A || ($A && $B)"
    fix: "!$A || $B"

  - id: misc/warn
    message: WARN(1, …) says this
    pattern: printk($$$A); WARN_ON(1);
    fix: WARN(1, $$$A);

  - id: misc/cstptr
    message: PTR_ERR reads $P after it is set to a constant
    any: [$P = NULL, $P = 0]
    reaches: PTR_ERR($P)
    without: [$P = $_, "&$P", IS_ERR($P)]

  - id: misc/noderef
    message: sizeof($P) is the size of a pointer
    pattern: sizeof($P)
    types: { P: $T * }
    inside: $F($$$, $P, $$$)

  - id: null/eno
    message: $F gives a null pointer, not an error
    pattern: $P = $F($$$)
    where: { F: "Identifier[name=/^(k[mzc]alloc(_node)?|kmem_cache_z?alloc(_node)?)$/]" }
    equivalent: true
    reaches: IS_ERR($P)
    without: [$P = $_, "!$P", $P == NULL]

  - id: tests/doubletest
    message: $X is tested twice
    any: [$X && $X, $X || $X, $_ && $X && $X, $_ || $X || $X, $X && $_ && $X, $X || $_ || $X]

  - id: tests/doublebitand
    message: $X is an operand twice
    any: [$X & $X, $X | $X, $_ | $X | $X, $X | $_ | $X]
