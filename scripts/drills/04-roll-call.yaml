version: 1
name: Roll call
description: Answer a PAR in your turn
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, a crew of {count} on the {floor}.

  Command will take a personnel accountability report (PAR) twice.
  Answer only when you are called: your unit, your head count, your location. If anyone is missing, say so.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Rescue 1]
vary:
  where: [on the roof, in the basement, at the rear]
  count: [three, four, five]
  floor: [[second floor, division two], [first floor, division one, ground floor]]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: in-turn, weight: 5}
  - {check: reply-time, weight: 2}
  - {check: wait-for-tone, weight: 2}
  - {check: length, limit: 8s}
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Command, say: "All units, Command. Ten minutes on the clock. Check your air."}
  - {after: [2s, 4s], who: Command, say: "All units, Command. Stand by for a PAR.", goto: [truck first, you first]}

  - {id: truck first, who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. PAR of four, {where}."}
  - {who: Command, say: "Engine 2, Command. Give me a PAR."}
  - who: Engine 2
    say: &par "Command, Engine 2. PAR of {count}, {floor}."
    situation: &asked "You are a crew of {count} on the {floor}. Give your PAR."
    expect: &items {unit: Engine 2, head count: "{count}", location: "{floor}"}
    if_said: &short {one short: you are short, one missing: you are short, missing one: you are short}
    goto: rescue

  - {id: you first, who: Command, say: "Engine 2, Command. Give me a PAR."}
  - {who: Engine 2, say: *par, situation: *asked, expect: *items, if_said: *short}
  - {who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. PAR of four, {where}."}

  - {id: rescue, who: Command, say: "Rescue 1, Command. Give me a PAR."}
  - {after: 3s, who: Rescue 1, say: "Command, Rescue 1. Stand by. We are one short."}
  - {who: Command, say: "All units, Command. Rescue 1 is one short. Hold your traffic. Rescue 1, who is missing, and where were they last seen?"}
  - {after: [3s, 5s], who: Rescue 1, say: "Command, Rescue 1. We have found them. All three accounted for."}
  - {who: Command, say: "Rescue 1, Command. All three accounted for. Engine 2, Command. Give me a PAR."}
  - {who: Engine 2, say: *par, situation: *asked, expect: *items, if_said: {one short: short again, one missing: short again}}
  - {id: complete, who: Command, say: "All units, Command. PAR complete."}
  - {ask: "Where is Truck 1?", choices: [on the roof, in the basement, at the rear, in the attic], answer: "{where}"}
  - {do: end}

  - {id: you are short, who: Command, say: &recount "Engine 2, Command. I copy, one short. Hold all traffic. Count again, and give me a PAR."}
  - {who: Engine 2, say: *par, situation: *asked, expect: *items, goto: rescue}
  - {id: short again, who: Command, say: *recount}
  - {who: Engine 2, say: *par, situation: *asked, expect: *items, goto: complete}
