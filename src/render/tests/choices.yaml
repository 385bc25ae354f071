# Graphs with loops, cycles, parallel edges and both kinds of ending, and forms without names.
version: 1
name: choices

syntax:
  x: {is: name}
  P:
    forms:
      - x
      - nil
      - spin
      - ping
      - pong
      - {form: P ∥ P, precedence: 5, groups: right}
      - {form: P + P, precedence: 10, groups: right}
      - {form: P P, precedence: 20, groups: left}
      - 'hide x in P end'

judgments:
  - {form: "P ⟶ P'", outputs: [P']}

step: "P ⟶ P'"
done: [nil]

groups:
  - name: all
    rules:
      - {name: Spin, conclusion: spin ⟶ spin}
      - {name: 'Stop_"&amp;\N"', conclusion: spin ⟶ nil}
      - {name: Ping, conclusion: ping ⟶ pong}
      - {name: Pong, conclusion: pong ⟶ ping}
      - {name: Left, conclusion: P1 + P2 ⟶ P1}
      - {name: Right, conclusion: P1 + P2 ⟶ P2}
      - {name: ParL, premises: ["P1 ⟶ P1'"], conclusion: "P1 ∥ P2 ⟶ P1' ∥ P2"}
      - {name: ParR, premises: ["P2 ⟶ P2'"], conclusion: "P1 ∥ P2 ⟶ P1 ∥ P2'"}
