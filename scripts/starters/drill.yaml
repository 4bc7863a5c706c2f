# A drill. Change the words, then:
#   ptt-tui check FILE                  finds mistakes
#   ptt-tui sim FILE --trainee hasty    tries it with a simulated trainee (also: model, silent)
#   ptt-tui run FILE                    takes it yourself
version: 1
name: My first drill
operator: Engine 2              # the trainee
briefing: |
  You are Engine 2. Answer when Command calls you.

groups:
  - name: Fireground
    link: on-network            # or relay, or prose
    members:
      - {name: Command, priority: 7}    # a higher priority can cut in
      - Engine 2
      - Truck 1

vary:                           # each attempt gets another of these
  side: [Bravo, Charlie, Delta]

# Steps run in order. A step of the operator's is shown as a prompt, and the crew wait for it:
# they call again if there is no answer, ask "say again" if it is clipped, and query a wrong message.
# Put spoken words in double quotes.
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. What is your location?"}
  - {who: Engine 2, say: "Command, Engine 2. We are in position.", if_silent: worried}
  - {who: Command, say: "Engine 2, Command. Take the {side} side."}
  - who: Engine 2
    say: "Command, Engine 2. Taking the {side} side."   # the model answer, shown to those who learn
    situation: Repeat the order back.                   # shown to those who practise; a test shows neither
    expect: {side: "{side}"}                            # what the message must hold, in any wording
  - {ask: "Which side were you sent to?", choices: [Alpha, Bravo, Charlie, Delta], answer: "{side}"}
  - {do: end}

  # A branch: only "if_silent: worried" above leads here.
  - {id: worried, who: Command, say: "Truck 1, Command. Check on Engine 2."}
  - {do: end}

  # This can happen at any time.
  - {when: denied, prompt: "That low tone means busy. Let go, listen, and try again."}

pass_mark: 70
objectives:
  - {check: content, weight: 3, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - {check: reply-time, limit: 5s}
  - hold-to-the-end
  - questions
  # Others: clear-channel, in-turn, length, dead-air, yield, emergency-button, silence, actions
