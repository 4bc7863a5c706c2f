# How the crew answer in free practice. Change the wording to your department's, and check it:
#   ptt-tui check FILE      finds mistakes, and says where to put the file
#
# In a line, {operator} is the trainee, {me} is whoever speaks, and {heard} is the message without its call signs.
# Put spoken words in double quotes.
version: 1

# The first of these who is on the channel runs it. With none of them, the highest priority does.
dispatch: [Dispatch, Control, Command]

# A line may name one of these lists, as in {resource}. Its rule then fits only if one of the list's phrases was said.
lists:
  resource: [an ambulance, another engine, a second engine, an engine, a ladder, a truck, the police, backup, a tow truck,
             a supervisor, a relief crew, a second alarm, a second line, the gas company, the power company, more water]
  status: [en route, responding, on scene, arrived, staging, available, in service, out of service, returning, transporting,
           at the hospital, clear]
  count: [one, two, three, four, five, six, seven, eight]

# The first rule that fits is used.
#   hear     any of these phrases was said, and not denied
#   to       whom the message called: dispatch, unit, all or nobody
#   after    the id of the rule or call that was used last
#   by       who answers: dispatch, unit or all; otherwise it is whoever was called, or else dispatch
#   silence  yes stops the crew's own traffic for up to two minutes, and no lets it go on
rules:
  - hear: [cancel mayday, cancel the mayday, cancel my mayday, mayday is over]
    by: dispatch
    silence: no
    say: "All units, {me}. The Mayday is over. Resume normal traffic."
  - id: mayday
    hear: mayday
    by: dispatch
    silence: yes
    say: "All units, {me}. Emergency traffic only. {operator}, I copy your Mayday. Give me your location, unit, name, air and needs."
  - after: mayday
    by: dispatch
    say: "{operator}, {me}. I copy: {heard}. A rescue team is on its way. Turn on your alarm."

  - hear: [one short, one missing, missing one, missing a firefighter, unaccounted for]
    by: dispatch
    say: "{operator}, {me}. I copy that you are short. Who is missing, and where were they last seen?"

  - hear: [radio check, how do you read, how do you copy, how copy, do you copy]
    say: "{operator}, {me}. Loud and clear."

  - {hear: [par, roll call], to: all, by: all, say: "{operator}, {me}. We have a PAR."}
  - {hear: [give me a par, need a par, request a par, your par, roll call], to: unit, say: "{operator}, {me}. We have a PAR."}
  - {hear: [par, accounted for], say: "{operator}, {me}. I copy a PAR of {count}."}
  - {after: par, say: "{operator}, {me}. I copy a PAR of {count}."}
  - {hear: [have par, have a par, accounted for], say: "{operator}, {me}. I copy, you have a PAR."}
  - {hear: par, to: unit, say: "{operator}, {me}. We have a PAR."}

  - hear: [your status, status check, your location, where are you, progress report]
    to: unit
    say: "{operator}, {me}. We are in position, with nothing to report."

  - {hear: [need, request, requesting, send, get me], say: "{operator}, {me}. Sending {resource}."}
  - {hear: [need, request, requesting, send, get me], say: "{operator}, {me}. I copy: {heard}. Stand by."}
  - {to: [dispatch, nobody], after: check, hear: loud and clear, say: "{operator}, {me}. Thank you."}
  - {to: [dispatch, unit], hear: loud and clear, say: "{operator}, {me}. Thank you."}
  - {to: dispatch, say: "{operator}, {me}. I show you {status}."}

  - {to: all, by: dispatch, say: "{operator}, {me}. I copy: {heard}."}
  - {to: [dispatch, unit], say: "{operator}, {me}. I copy: {heard}."}
  - {id: go ahead, to: [dispatch, unit], say: "{operator}, {me}. Go ahead."}
  - {after: go ahead, say: "{operator}, {me}. I copy: {heard}."}
  - {after: status, say: "{operator}, {me}. I copy: {heard}."}
  - {say: "Last unit, {me}. Say whom you are calling, and who you are."}

# The answer to any speech where no recogniser is installed.
without_recogniser: "{operator}, {me}. Received."

# After the channel has been quiet for this long, somebody calls the trainee.
quiet: 20s
calls:
  - {id: check, by: dispatch, say: "{operator}, {me}. Radio check."}
  - {id: status, by: dispatch, say: "{operator}, {me}. Check your status."}
  - {id: par, by: dispatch, say: "{operator}, {me}. Give me a PAR."}
  - {id: status, by: unit, say: "{operator}, {me}. What is your location?"}
