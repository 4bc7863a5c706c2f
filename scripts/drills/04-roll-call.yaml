version: 1
name: Roll call
description: Answer a PAR in your turn
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2, with three people on the second floor.

  Command will take a personnel accountability report (PAR) twice. Answer only when you are called:
  your unit, your head count, your location.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Rescue 1]
vary:
  where: [on the roof, in the basement, at the rear]
pass_mark: 80
objectives:
  - {check: answers, weight: 3}
  - {check: in-turn, weight: 3}
  - {check: reply-time, weight: 2}
  - {check: wait-for-tone, weight: 2}
  - {check: length, limit: 8s}
  - questions
script:
  - {at: 2s, who: Command, say: "All units, Command. Ten minutes on the clock. Check your air."}
  - {after: [2s, 4s], who: Command, say: "All units, Command. Stand by for a PAR.", goto: [truck first, you first]}

  - {id: truck first, who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. PAR of four, {where}."}
  - {who: Command, say: "Engine 2, Command. Give me a PAR."}
  - {who: Engine 2, say: "Command, Engine 2. PAR of three, second floor.", goto: rescue}

  - {id: you first, who: Command, say: "Engine 2, Command. Give me a PAR."}
  - {who: Engine 2, say: "Command, Engine 2. PAR of three, second floor."}
  - {who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. PAR of four, {where}."}

  - {id: rescue, who: Command, say: "Rescue 1, Command. Give me a PAR."}
  - {after: 3s, who: Rescue 1, say: "Command, Rescue 1. Stand by. We are one short."}
  - {after: [3s, 5s], who: Rescue 1, say: "Command, Rescue 1. All three accounted for."}
  - {who: Command, say: "Rescue 1, Command. Received. Engine 2, Command. Give me a PAR."}
  - {who: Engine 2, say: "Command, Engine 2. PAR of three, second floor."}
  - {who: Command, say: "All units, Command. PAR complete."}
  - {ask: "Where is Truck 1?", choices: [on the roof, in the basement, at the rear], answer: "{where}"}
  - {do: end}
