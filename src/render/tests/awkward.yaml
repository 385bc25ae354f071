# Everything that a table can do to make a figure hard to set.
version: 1
name: awkward
title: '100% odd & <unruly> $table_#1'

syntax:
  x: {title: Names, is: name}
  n: {title: Numbers, is: integer}
  e:
    title: 'Expressions with a title so long that it cannot stand beside its forms, 50% of_it {odd}'
    forms:
      - n
      - x
      - {form: e @ e, precedence: 10, groups: left}
      - {form: e ++ e, precedence: 11, groups: left}
      - {form: e ^ e, precedence: 12, groups: left}
      - {form: e & e, precedence: 13, groups: left}
      - {form: e % e, precedence: 14, groups: left}
      - {form: e / e, precedence: 15, groups: left}
      - {form: e * e, precedence: 16, groups: left}
      - {form: e ⊛ e, precedence: 17, groups: left}
      - {form: '~e', precedence: 20}
      - {form: '#e', precedence: 20}
      - {form: '$e', precedence: 20}
      - {form: 'e!', precedence: 21}
      - {form: 'e.x', precedence: 22}
      - '|e|'
      - '"x"'
      - 'für_alle x in e end_for'
      - '[e, e, e, e]'
  m: {title: Stores, from: x, to: n}

notation:
  ⊛: {latex: '\circledast', typst: 'ast.op.o'}

judgments:
  - {form: 'm ⊢ e →* n', outputs: [n]}

groups:
  - name: all
    title: 'Rules_with #odd & $names'
    rules:
      - {name: 'E_Num#1', conclusion: 'm ⊢ n →* n'}
      - {name: 'E-Var, 100%', premises: ['m(x) = n'], conclusion: 'm ⊢ x →* n'}
      - name: E-A-Rule-Whose-Name-Goes-On-And-On-For-Far-Longer-Than-Any-Column-Could-Hold
        premises: ['m ⊢ e1 →* n1', 'm ⊢ e2 →* n2', 'n = max(n1, n2) + min(n1, n2) * max(n1 + n2, n1 * n2) + n1 * n1 * n2 * n2']
        conclusion: 'm ⊢ e1 @ e2 →* n'
      - name: 'Größe[λ]'
        premises: ['m ⊢ e1 →* n1', 'm ⊢ e2 →* n2', 'm ⊢ e3 →* n3', 'm ⊢ e4 →* n4', 'n1 ≤ n2 + n3 + n4']
        conclusion: 'm ⊢ [e1, e2, e3, e4] →* n1'
      - {name: any, label: '(any^*_β)', conclusion: 'm ⊢ für_alle x in e end_for →* -1'}
