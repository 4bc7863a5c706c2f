version: 1
name: Congested cell
description: Hear a jammed cell, and ask for priority
duration: 4m
operator: Medic 5
briefing: |
  You are Medic 5, at a stadium. When the game ends the crowd's phones will fill the cell, and your
  radio has no priority over them.

  When voices break up, ask for priority: press a, type "priority" and press Enter.
network:
  cell: {load: 0.3, priority: no}
groups:
  - name: Medical
    members: [{name: Dispatch, role: dispatcher}, {name: Medic 5, max_priority: 4}]
vary:
  door: [north, south, east]
pass_mark: 80
objectives:
  - {check: actions, weight: 3, required: yes}
  - {check: wait-for-tone, weight: 3}
  - {check: answers, weight: 2}
  - questions
script:
  - {at: 2s, who: Dispatch, say: "Medic 5, Dispatch. The game is ending. Radio check."}
  - {who: Medic 5, say: "Dispatch, Medic 5. Loud and clear."}
  - {after: [2s, 4s], do: cell-load, to: 1.5, prompt: "The final whistle. Everyone reaches for a phone."}
  - {after: 5s, who: Dispatch, say: "Medic 5, Dispatch. We have a report of a fall on the stairs. Stand by for the location."}
  - {after: 3s, who: Medic 5, do: request-priority, within: 30s, prompt: "That broke up. Ask for priority: a, then “priority”."}
  - {after: 6s, who: Medic 5, say: "Dispatch, Medic 5. You were broken. Say again."}
  - {who: Dispatch, say: "Medic 5, Dispatch. A fall on the stairs, at the {door} gate."}
  - {who: Medic 5, say: "Dispatch, Medic 5. Responding to the {door} gate."}
  - {after: [4s, 6s], who: Dispatch, say: "Medic 5, Dispatch. Do you need more help?"}
  - {who: Medic 5, say: "Dispatch, Medic 5. Negative. One patient, awake and breathing."}
  - {who: Dispatch, say: "Received."}
  - {ask: "At which gate was the fall?", choices: [north, south, east], answer: "{door}"}
  - {do: end}
