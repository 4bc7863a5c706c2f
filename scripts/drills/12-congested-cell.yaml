version: 1
name: Congested cell
description: Hear a jammed cell, and ask for priority
duration: 5m
operator: Medic 5
briefing: |
  You are Medic 5, at a stadium.
  When the game ends the crowd's phones will fill the cell, and your radio has no priority over them.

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
  - {check: content, weight: 6, required: yes}
  - {check: actions, weight: 3, required: yes}
  - {check: wait-for-tone, weight: 5}
  - {check: answers, weight: 2}
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Dispatch, say: "Medic 5, Dispatch. The game is ending. Radio check."}
  - who: Medic 5
    say: "Dispatch, Medic 5. Loud and clear."
    situation: Tell Dispatch how well you hear.
    expect: {signal: [loud and clear, five by five, read you clear, hear you fine, hear you well, good signal, lima charlie]}
  - {after: [2s, 4s], do: cell-load, to: 1.5, prompt: "The final whistle. Everyone reaches for a phone."}
  - {after: 5s, who: Dispatch, say: "Medic 5, Dispatch. We have a report of a fall on the stairs. Stand by for the location."}
  - {after: 3s, who: Medic 5, do: request-priority, within: 30s, prompt: "That broke up. Ask for priority: a, then “priority”.", situation: "That broke up. Get your radio ahead of the crowd."}
  - after: 6s
    who: Medic 5
    say: "Dispatch, Medic 5. You were broken. Say again."
    situation: You did not get the last message. Ask for it.
    expect: {request: [say again, repeat, broken, unreadable, come again]}
  - {who: Dispatch, say: "Medic 5, Dispatch. A fall on the stairs, at the {door} gate."}
  - who: Medic 5
    say: "Dispatch, Medic 5. Responding to the {door} gate."
    situation: Repeat where you are going.
    expect: {gate: "{door}"}
  - {after: [4s, 6s], who: Dispatch, say: "Medic 5, Dispatch. Do you need more help?", prompt: "You find one patient, awake and talking. You can manage."}
  - who: Medic 5
    say: "Dispatch, Medic 5. Negative. One patient, awake and breathing."
    situation: Answer, and say how the patient is.
    expect: {answer: [negative, no help, no more help, can manage, "no"], patient's state: [awake, conscious, alert, talking]}
  - {who: Dispatch, say: "Received."}
  - {ask: "At which gate was the fall?", choices: [north, south, east, west], answer: "{door}"}
  - {do: end}
